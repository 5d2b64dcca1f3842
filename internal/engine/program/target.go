package program

import (
	"strings"

	"github.com/uriway/uriway/internal/engine/layout"
	"github.com/uriway/uriway/internal/pct"
)

// MaxURI is the length of the longest URI that can match.
const MaxURI = 1 << 20

// A Target is a URI or a request, in parts.
type Target struct {
	Path  string // all before the query: for a URI that includes the scheme and host
	Query string // without its '?'
	Host  string // of a request: in lower case, with no final dot, and with its port if it has one
	// Whole is the URI. For a request it is the target as it was sent, if that is known, which saves
	// encoding a Decoded path again.
	Whole    string
	HasQuery bool
	// Decoded says that Path is the Path of a url.URL with no RawPath, and so was sent as net/url writes it.
	Decoded    bool
	TLS        bool
	MayBeHTTPS bool  // a Host with no port fits the :443 of an https template, even without TLS
	AnyHost    bool  // the host is known to fit, and is not read
	fragment   int32 // the length of the fragment, with its '#'
}

// SetURI splits uri into the zero Target t.
func (t *Target) SetURI(uri string) {
	t.Whole = uri
	if i := strings.IndexByte(uri, '#'); i >= 0 {
		t.fragment = int32(len(uri) - i)
		uri = uri[:i]
	}
	t.Split(uri)
}

// Split sets the path and the query of t from a text that has no fragment.
func (t *Target) Split(text string) {
	t.Path, t.Query, t.HasQuery = strings.Cut(text, "?")
}

// SentPath returns the path as it was sent.
func (t *Target) SentPath() string {
	if !t.Decoded || pct.URLPath.Covers(t.Path) {
		return t.Path
	}
	if sent, _, _ := strings.Cut(t.Whole, "?"); pct.URLPath.Encodes(sent, t.Path) {
		return sent
	}
	return pct.URLPath.Encode(t.Path)
}

// Hostname returns the host without its port.
func (t *Target) Hostname() string {
	if i := layout.PortColon(t.Host); i >= 0 {
		return t.Host[:i]
	}
	return t.Host
}
