package match

// RequiredKeys returns how many query keys the template requires.
func (m *Matcher) RequiredKeys() int { return len(m.prog.Schema.Query.Required()) }
