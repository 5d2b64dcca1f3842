package main

import (
	"maps"
	"slices"
	"strings"
	"sync"
)

// A store keeps every revision of every note in memory.
type store struct {
	mu    sync.Mutex
	notes map[string][]string
}

func sampleNotes() *store {
	return &store{notes: map[string][]string{
		"TCP/IP":          {"A slash in a title is data.", "A slash in a title is data, and travels as %2F."},
		"Why? Why not?":   {"A question mark does not start a query."},
		"C# & F#":         {"Nor does a number sign start a fragment."},
		"100% <b>sure":    {"A percent sign is decoded once, and markup stays text."},
		"Smörgåsbord 日本語": {"Text that is not ASCII comes back as it went in."},
	}}
}

func (s *store) add(title, text string) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.notes[title] = append(s.notes[title], text)
}

func (s *store) revisions(title string) []string {
	s.mu.Lock()
	defer s.mu.Unlock()
	return slices.Clone(s.notes[title])
}

// search returns the titles of the notes that hold all the words.
func (s *store) search(words ...string) []string {
	s.mu.Lock()
	defer s.mu.Unlock()
	return slices.DeleteFunc(slices.Sorted(maps.Keys(s.notes)), func(title string) bool {
		text := strings.ToLower(title + " " + strings.Join(s.notes[title], " "))
		return slices.ContainsFunc(words, func(word string) bool { return !strings.Contains(text, strings.ToLower(word)) })
	})
}

// A noteID is both what a handler gets and what a link is built from.
type noteID struct {
	Title    string `uri:"title" json:"title"`
	Revision uint   `uri:"revision,omitempty" json:"revision"` // from 1; 0 is the latest
}

// pick returns the revision that id names.
func (id noteID) pick(revisions []string) (text string, ok bool) {
	n := id.Revision
	if n == 0 {
		n = uint(len(revisions))
	}
	if n == 0 || n > uint(len(revisions)) {
		return "", false
	}
	return revisions[n-1], true
}
