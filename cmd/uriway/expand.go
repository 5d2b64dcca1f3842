package main

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net/url"
	"slices"
	"strings"

	"github.com/uriway/uriway/internal/textfile"
	"github.com/uriway/uriway/match"
	"github.com/uriway/uriway/router"
	"github.com/uriway/uriway/template"
)

const expandHelp = `Prints the URI. Repeat a name for a list. An argument that starts with "{" is a JSON object of
variables, in which an array is a list and an object is a map. "-" reads such an object from standard input.

  uriway expand '/repos/{repo}{?labels}' repo=a/b labels=bug labels=ui
  uriway expand '/search{?filter*}' '{"filter": {"state": "open"}}'`

func expandFlags(f *flags) {
	f.toggle("nfc", "normalise values to NFC", template.NFC, match.Option{}, router.Option{})
	f.toggle("require-all", "make an undefined variable an error", template.RequireAll, match.Option{}, router.Option{})
	f.set.BoolVar(&f.iri, "iri", false, "print an IRI, with the text that is not ASCII decoded")
}

func runExpand(e *env, f *flags, args []string) (int, error) {
	t, err := template.Parse(args[0], f.template...)
	if err != nil {
		return 0, explain(err)
	}
	values, pairs := template.Values{}, url.Values{}
	for _, arg := range args[1:] {
		switch name, value, isPair := strings.Cut(arg, "="); {
		case arg == "-":
			err = readJSON(textfile.Decode(e.stdin), values)
		case strings.HasPrefix(strings.TrimSpace(arg), "{"):
			err = readJSON(strings.NewReader(arg), values)
		case !isPair:
			err = errors.New("write name=value, or a JSON object")
		case !slices.Contains(t.Names(), name):
			err = fmt.Errorf("the template's variables are %q", t.Names())
		default:
			pairs.Add(name, value)
		}
		if err != nil {
			return 0, fmt.Errorf("argument %.60q: %w", arg, err)
		}
	}
	var vars any = pairs // in which one value is a string or a list of one, as the template needs
	if len(values) > 0 {
		for name, list := range pairs {
			if values[name] = list; len(list) == 1 {
				values[name] = list[0]
			}
		}
		vars = values
	}
	uri, err := t.Expand(vars)
	if err != nil {
		return 0, err
	}
	if f.iri {
		uri = template.ToIRI(uri)
	}
	e.print("%s\n", uri)
	return exitYes, nil
}

// readJSON adds the members of a JSON object to values.
func readJSON(r io.Reader, values template.Values) error {
	var members map[string]json.RawMessage
	decoder := json.NewDecoder(r)
	if err := decoder.Decode(&members); err != nil {
		return fmt.Errorf("not a JSON object: %w", err)
	}
	if _, err := decoder.Token(); !errors.Is(err, io.EOF) {
		return errors.New("there is text after the JSON object")
	}
	for name, raw := range members {
		var err error
		if values[name], err = jsonValue(raw); err != nil {
			return fmt.Errorf("variable %q: %w", name, err)
		}
	}
	return nil
}

// jsonValue converts valid JSON. Numbers keep their digits, and an object keeps its order.
func jsonValue(raw json.RawMessage) (value any, err error) {
	decoder := json.NewDecoder(bytes.NewReader(raw))
	if decoder.UseNumber(); raw[0] != '{' {
		err = decoder.Decode(&value)
		return value, err
	}
	var tokens []json.Token
	for token, err := decoder.Token(); err == nil; token, err = decoder.Token() {
		tokens = append(tokens, token)
	}
	var pairs []template.Pair
	for pair := range slices.Chunk(tokens[1:len(tokens)-1], 2) {
		if _, nested := pair[1].(json.Delim); nested {
			return nil, fmt.Errorf("the value of the key %q is not a string, a number or a bool", pair[0])
		}
		if pair[1] != nil {
			pairs = append(pairs, template.Pair{Key: fmt.Sprint(pair[0]), Value: fmt.Sprint(pair[1])})
		}
	}
	return pairs, nil
}
