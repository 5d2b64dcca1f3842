package main

// This file is the one place that opens files.

import (
	"bufio"
	"fmt"
	"io"
	"os"

	"github.com/uriway/uriway/internal/textfile"
)

// A place is a line of a file.
type place struct {
	file   string
	number int
}

func (p place) String() string { return fmt.Sprintf("%s:%d", p.file, p.number) }

// An input is an open file.
type input struct {
	*bufio.Reader // of its text, decoded
	source        *source
	unreadable    int // how many of its lines are
}

// withInput calls read with a file, or with standard input for "-". It returns whether a line was unreadable.
func (e *env) withInput(name string, read func(*input) error) (anyUnreadable bool, err error) {
	source := &source{env: e, reader: e.stdin, name: "stdin"}
	if name != "-" {
		file, err := os.Open(name)
		if err != nil {
			return false, err
		}
		defer func() { _ = file.Close() }() // it was only read
		source.reader, source.name = file, name
	}
	source.measure()
	defer source.erase()

	in := &input{Reader: textfile.Decode(source), source: source}
	err = read(in)
	if in.unreadable > mostReported {
		source.erase()
		e.warn("%s: %d more lines are unreadable", source.name, in.unreadable-mostReported)
	}
	if err != nil {
		err = fmt.Errorf("%s: %w", source.name, err)
	}
	return in.unreadable > 0, err
}

func (in *input) at(number int) place { return place{in.source.name, number} }

// mostReported keeps a log that is mixed with other text from burying the results.
const mostReported = 20

// skip reports a line that cannot be understood. The lines after it are still read.
func (in *input) skip(number int, why error) {
	in.unreadable++
	if in.unreadable <= mostReported {
		in.source.erase()
		in.source.env.warn("%s: %v", in.at(number), why)
	}
}

// eachLine calls f with each line of text, and skips the others.
func (in *input) eachLine(text io.Reader, f func(textfile.Line) error) error {
	return textfile.EachLine(text, func(l textfile.Line) error {
		if l.Err != nil {
			in.skip(l.Number, l.Err)
			return nil
		}
		return f(l)
	})
}
