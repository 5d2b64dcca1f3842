package logs

// This file tells requests from the other lines of a JSON log. At start-up a server logs {"address": "localhost:2019"} or the
// "path" of a file, before any request has shown that the lines of this log have a method.

// A lookahead holds entries back, from the first that is in doubt until one has a method.
type lookahead struct {
	emit       func(Entry) error
	held       []Entry
	hasMethods bool // some object has had one
	hasGivenUp bool // so many have had none that they are taken for requests
}

func (l *lookahead) add(entry Entry) error {
	const mostHeld = 1000
	l.held = append(l.held, entry)
	l.hasMethods = l.hasMethods || entry.isObject && !entry.LacksMethod
	l.hasGivenUp = l.hasGivenUp || len(l.held) > mostHeld
	if l.held[0].isInDoubt && !l.hasMethods && !l.hasGivenUp {
		return nil
	}
	return l.flush()
}

func (l *lookahead) flush() error {
	held := l.held
	l.held = l.held[:0]
	for _, entry := range held {
		if entry.isInDoubt && l.hasMethods {
			entry = Entry{Line: entry.Line}
		}
		if err := l.emit(entry); err != nil {
			return err
		}
	}
	return nil
}
