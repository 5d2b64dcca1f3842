package main

import (
	"encoding/json"
	"net/url"
	"unicode/utf8"

	"github.com/uriway/uriway/internal/textfile"
	"github.com/uriway/uriway/match"
	"github.com/uriway/uriway/template"
)

const matchHelp = `Prints one JSON object for each URI, with "vars" null if it does not match. With no URI, it reads one
from each line of standard input. The exit code is 1 if any URI does not match.

  uriway match '/repos/{repo}{?labels*}' '/repos/a%2Fb?labels=bug'`

func compile(text string, f *flags) (*match.Matcher, error) {
	t, err := template.Parse(text, f.template...)
	if err != nil {
		return nil, explain(err)
	}
	m, err := match.Compile(t, f.match...)
	return m, explain(err)
}

func runMatch(e *env, f *flags, args []string) (int, error) {
	m, err := compile(args[0], f)
	if err != nil {
		return 0, err
	}
	code := exitYes
	report := func(uri string) error {
		e.checkUTF8("a URI", uri)
		result := struct {
			URI  string      `json:"uri"`
			Vars *match.Vars `json:"vars"`
		}{URI: uri}
		if vars, ok := m.Match(uri); ok {
			result.Vars = &vars
		} else {
			code = max(code, exitNo)
		}
		return e.encoder().Encode(result)
	}
	for _, uri := range args[1:] {
		if err := report(uri); err != nil {
			return 0, err
		}
	}
	if len(args) > 1 {
		return code, nil
	}
	unreadable, err := e.withInput("-", func(in *input) error {
		return in.eachLine(in, func(l textfile.Line) error { return report(l.Text) })
	})
	if unreadable {
		code = exitUsage
	}
	return code, err
}

// checkUTF8 warns of a URI whose bytes JSON cannot show, as in a file with a legacy encoding.
func (e *env) checkUTF8(place, uri string) {
	if text, err := url.PathUnescape(uri); err == nil && !utf8.ValidString(text) {
		cause := "is not UTF-8"
		if textfile.IsShiftJIS(text) {
			cause = "is in Shift JIS, and not UTF-8"
		}
		e.warn("%s: %.60q %s; JSON shows such bytes as U+FFFD", place, uri, cause)
	}
}

func (e *env) encoder() *json.Encoder {
	encoder := json.NewEncoder(e.stdout)
	encoder.SetEscapeHTML(false)
	return encoder
}
