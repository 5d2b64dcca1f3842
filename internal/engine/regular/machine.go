package regular

// This file picks the matcher for a text: the scanner where there is one, and else the automaton.

// A Machine matches texts against one expression. It is safe for concurrent use.
type Machine struct {
	Automaton *Automaton
	scanner   Scanner
}

// NewMachine returns the Machine of an expression and its automaton. Only if the expression is delimited is
// any reading the right one, so that the scanner can go first.
func NewMachine(e *Expr, a *Automaton, delimited bool) *Machine {
	m := &Machine{Automaton: a}
	if delimited {
		m.scanner = NewScanner(e)
	}
	return m
}

// Scan tries the scanner on text[start:], which is at most MaxSpanned long. If it finds no reading it leaves
// the spans as they were, and the Automaton decides.
func (m *Machine) Scan(text string, start int, spans *Spans) bool {
	before := *spans
	if end, ok := m.scanner.Scan(text, start, spans, true); ok && end == len(text) {
		return true
	}
	*spans = before
	return false
}

// ScanPlain tries the scanner on a start of text in which no value has an escape, and returns where that ends.
func (m *Machine) ScanPlain(text string, spans *Spans) (end int, ok bool) {
	return m.scanner.Scan(text, 0, spans, false)
}

// Accepts reports whether m matches the whole of text.
func (m *Machine) Accepts(text string) bool {
	var spans Spans
	if len(text) <= MaxSpanned && m.Scan(text, 0, &spans) {
		return true
	}
	run := NewMatcher()
	defer run.Release()
	return run.Run(m.Automaton, text)
}
