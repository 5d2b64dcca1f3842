package main

import (
	"maps"
	"slices"
	"strings"
	"sync"
	"time"
)

type note struct {
	revisions []string
	tags      []string
	changed   time.Time
}

// A store keeps every revision of every note in memory.
type store struct {
	mu    sync.Mutex
	notes map[string]note
}

func sampleNotes() *store {
	march := func(day int) time.Time { return time.Date(2026, time.March, day, 12, 0, 0, 0, time.UTC) }
	return &store{notes: map[string]note{
		"TCP/IP":          {[]string{"A slash in a title is data.", "A slash in a title is data, and travels as %2F."}, []string{"paths"}, march(5)},
		"Why? Why not?":   {[]string{"A question mark does not start a query."}, []string{"Q&A"}, march(4)},
		"C# & F#":         {[]string{"Nor does a number sign start a fragment."}, []string{"paths", "Q&A"}, march(3)},
		"100% <b>sure":    {[]string{"A percent sign is decoded once, and markup stays text."}, []string{"escapes"}, march(2)},
		"Smörgåsbord 日本語": {[]string{"Text that is not ASCII comes back as it went in."}, []string{"escapes"}, march(1)},
	}}
}

func (s *store) add(title, text string) {
	s.mu.Lock()
	defer s.mu.Unlock()
	n := s.notes[title]
	n.revisions = append(n.revisions, text)
	n.changed = time.Now()
	s.notes[title] = n
}

func (s *store) revisions(title string) []string {
	s.mu.Lock()
	defer s.mu.Unlock()
	return slices.Clone(s.notes[title].revisions)
}

// tags returns every tag that is in use.
func (s *store) tags() (all []string) {
	s.mu.Lock()
	defer s.mu.Unlock()
	for _, n := range s.notes {
		all = append(all, n.tags...)
	}
	slices.Sort(all)
	return slices.Compact(all)
}

// search returns the titles of the notes that pass a filter.
func (s *store) search(f filter) []string {
	s.mu.Lock()
	defer s.mu.Unlock()
	return slices.DeleteFunc(slices.Sorted(maps.Keys(s.notes)), func(title string) bool { return !f.passes(title, s.notes[title]) })
}

// A filter is both what the form submits and what a paging link is built from.
type filter struct {
	Query   string    `uri:"q,omitempty"`
	PerPage uint8     `uri:"size,omitempty"`
	Revised bool      `uri:"revised,omitempty"`
	Since   time.Time `uri:"since,omitzero" layout:"2006-01-02"`
	Tags    []string  `uri:"tag"`
	Page    uint16    `uri:"page,omitempty"` // from 1
}

// HasTag reports whether a tag is selected.
func (f filter) HasTag(tag string) bool { return slices.Contains(f.Tags, tag) }

func (f filter) passes(title string, n note) bool {
	text := strings.ToLower(title + " " + strings.Join(n.revisions, " "))
	for word := range strings.FieldsSeq(strings.ToLower(f.Query)) {
		if !strings.Contains(text, word) {
			return false
		}
	}
	if f.Revised && len(n.revisions) == 1 || n.changed.Before(f.Since) {
		return false
	}
	return len(f.Tags) == 0 || slices.ContainsFunc(n.tags, f.HasTag)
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
