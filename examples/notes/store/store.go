// Package store keeps every revision of every note in memory.
package store

import (
	"maps"
	"slices"
	"strings"
	"sync"
)

type note struct{ revisions, tags []string }

// A Store is safe for concurrent use.
type Store struct {
	mu    sync.Mutex
	notes map[string]note
}

// Samples returns a store with a few notes, whose titles would break a careless link.
func Samples() *Store {
	return &Store{notes: map[string]note{
		"TCP/IP":          {[]string{"A slash in a title is data.", "A slash in a title is data, and travels as %2F."}, []string{"paths"}},
		"Why? Why not?":   {[]string{"A question mark does not start a query."}, []string{"Q&A"}},
		"C# & F#":         {[]string{"Nor does a number sign start a fragment."}, []string{"paths", "Q&A"}},
		"100% <b>sure":    {[]string{"A percent sign is decoded once, and markup stays text."}, []string{"escapes"}},
		"Smörgåsbord 日本語": {[]string{"Text that is not ASCII comes back as it went in."}, []string{"escapes"}},
	}}
}

// Add adds a revision to a note, which may be new.
func (s *Store) Add(title, text string) {
	s.mu.Lock()
	defer s.mu.Unlock()
	n := s.notes[title]
	n.revisions = append(n.revisions, text)
	s.notes[title] = n
}

// Get returns a revision of a note, and how many it has. They count from 1, and 0 is the latest.
func (s *Store) Get(title string, revision uint) (text string, count uint, ok bool) {
	s.mu.Lock()
	defer s.mu.Unlock()
	all := s.notes[title].revisions
	if count = uint(len(all)); revision == 0 {
		revision = count
	}
	if revision == 0 || revision > count {
		return "", count, false
	}
	return all[revision-1], count, true
}

// Tags returns every tag that is in use.
func (s *Store) Tags() (all []string) {
	s.mu.Lock()
	defer s.mu.Unlock()
	for _, n := range s.notes {
		all = append(all, n.tags...)
	}
	slices.Sort(all)
	return slices.Compact(all)
}

// Search returns the titles of the notes that have all of the words, and one of the tags if there are any.
func (s *Store) Search(words, tags []string) []string {
	s.mu.Lock()
	defer s.mu.Unlock()
	return slices.DeleteFunc(slices.Sorted(maps.Keys(s.notes)), func(title string) bool {
		n := s.notes[title]
		text := strings.ToLower(title + " " + strings.Join(n.revisions, " "))
		lacksWord := slices.ContainsFunc(words, func(word string) bool { return !strings.Contains(text, strings.ToLower(word)) })
		hasTag := slices.ContainsFunc(n.tags, func(tag string) bool { return slices.Contains(tags, tag) })
		return lacksWord || len(tags) > 0 && !hasTag
	})
}
