package main

import (
	"fmt"
	"io"
	"os"
)

// progressStep is how much is read between two reports, so a small file shows none.
const progressStep = 8 << 20

// A source is a file as it is stored. It shows on a terminal how much of it has been read.
type source struct {
	env        *env
	reader     io.Reader
	name       string
	read, size int64 // size is 0 if it is not known
	shown      bool
}

func (s *source) measure() {
	if file, ok := s.reader.(*os.File); ok {
		if info, err := file.Stat(); err == nil && info.Mode().IsRegular() {
			s.size = info.Size()
		}
	}
}

func (s *source) Read(p []byte) (int, error) {
	// The read may wait, as it does under "tail -f", so the results so far go out first.
	if s.env.stdout.Buffered() > 0 {
		if err := s.env.stdout.Flush(); err != nil {
			return 0, err
		}
	}
	n, err := s.reader.Read(p)
	before := s.read
	s.read += int64(n)
	if s.env.terminal && s.read/progressStep > before/progressStep {
		text := fmt.Sprintf("%s: %d MiB", s.name, s.read>>20)
		if s.size > 0 {
			text += fmt.Sprintf(" (%d%%)", 100*s.read/s.size)
		}
		s.show(text)
	}
	return n, err
}

func (s *source) show(text string) {
	_, _ = io.WriteString(s.env.stderr, "\r\x1b[K"+text+"\r")
	s.shown = text != ""
}

func (s *source) erase() {
	if s.shown {
		s.show("")
	}
}
