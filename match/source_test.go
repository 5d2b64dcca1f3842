package match_test

// This file runs each flavour in its own engine, and holds it to Match.

import (
	"bytes"
	"encoding/json"
	"fmt"
	"os/exec"
	"regexp"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/uriway/uriway/internal/pct"
	"github.com/uriway/uriway/internal/testkit"
	"github.com/uriway/uriway/match"
	"github.com/uriway/uriway/template"
)

var engines = map[match.Flavor][]string{
	match.RE2: {"go"}, match.PCRE: {"perl", "testdata/engine.pl"},
	match.JavaScript: {"node", "testdata/engine.js"}, match.Python: {"python3", "testdata/engine.py"},
}

// A trial is a template, and the URIs to try its regexp on.
type trial struct {
	tmpl *template.Template
	m    *match.Matcher
	uris []string
}

// runIn returns, for each job of a regexp and its URIs, the groups of each URI, or nil where it does not match.
func runIn(t *testing.T, flavor match.Flavor, jobs [][]string) (results [][]vals) {
	if flavor == match.RE2 {
		for _, job := range jobs {
			re, found := regexp.MustCompile(job[0]), []vals{}
			for _, uri := range job[1:] {
				found = append(found, groups(re, uri))
			}
			results = append(results, found)
		}
		return results
	}
	command := engines[flavor]
	if _, err := exec.LookPath(command[0]); err != nil {
		t.Skipf("%s is absent", command[0])
	}
	var input, faults bytes.Buffer
	for _, job := range jobs {
		require.NoError(t, json.NewEncoder(&input).Encode(job))
	}
	cmd := exec.CommandContext(t.Context(), command[0], command[1:]...)
	cmd.Stdin, cmd.Stderr = &input, &faults
	output, err := cmd.Output()
	require.NoError(t, err, faults.String())
	for line := range bytes.Lines(output) {
		var found []vals
		require.NoError(t, json.Unmarshal(line, &found))
		results = append(results, found)
	}
	require.Len(t, results, len(jobs))
	return results
}

// normal returns a URI in normal spelling, or "" if it has none or is not UTF-8.
func normal(uri string) string {
	if !pct.WellFormed(uri) || !utf8.ValidString(pct.Decode(uri)) {
		return ""
	}
	var text []byte
	for i := 0; i < len(uri); {
		c, width := pct.Byte(uri, i)
		i += width
		if pct.Unreserved.Has(c) || width == 1 && pct.Reserved.Has(c) {
			text = append(text, c)
		} else {
			text = pct.AppendTriplet(text, c)
		}
	}
	return string(text)
}

// checkFlavors holds each flavour to Match, and requires it to say at least a share of the templates.
func checkFlavors(t *testing.T, trials []trial, share float64) {
	for flavor, command := range engines {
		t.Run(command[0], func(t *testing.T) {
			var jobs [][]string
			var said []trial
			for _, c := range trials {
				source, err := c.m.Source(flavor)
				if err != nil {
					require.Regexp(t, `cannot say \{.*\}: `, err.Error())
					continue
				}
				job := []string{source}
				for _, uri := range c.uris {
					if spelled := normal(uri); spelled != "" || uri == "" {
						job = append(job, spelled)
					}
				}
				jobs, said = append(jobs, job), append(said, c)
			}
			t.Logf("%d of %d templates", len(said), len(trials))
			assert.GreaterOrEqual(t, float64(len(said)), share*float64(len(trials)))
			for i, results := range runIn(t, flavor, jobs) {
				for j, found := range results {
					checkGroups(t, flavor, said[i], jobs[i][0], jobs[i][j+1], found)
				}
			}
		})
	}
}

var notInGroup = regexp.MustCompile(`\W`)

func checkGroups(t *testing.T, flavor match.Flavor, c trial, source, uri string, found vals) {
	v, ok := c.m.Match(uri)
	where := fmt.Sprintf("%s on %.200q: %.600s", c.tmpl, uri, source)
	if flavor == match.RE2 { // which has the limits of Regexp
		want := groups(c.m.Regexp(), uri)
		require.Equal(t, want != nil, found != nil, where)
		for name, text := range want {
			require.True(t, text == found[name] || repeatsKey(uri), "%s: %s", name, where)
		}
		return
	}
	require.Equal(t, ok, found != nil, where)
	for _, n := range c.tmpl.Tree().Nodes {
		for _, spec := range n.Vars {
			group := notInGroup.ReplaceAllString(spec.Name, "_")
			if group[0] <= '9' {
				group = "_" + group
			}
			text, tookPart := found[group]
			if n.Op.Options == nil && !strings.Contains(n.Op.Sep, "=") { // there Raw is the first member
				require.Equal(t, v.Raw(spec.Name), text, "%s: %s", spec.Name, where)
			}
			if c.tmpl.Level() > 0 && !spec.Explode && n.Op.First != ";" {
				require.Equal(t, v.Has(spec.Name), tookPart, "%s: %s", spec.Name, where)
			}
		}
	}
}

func TestSourceReadsAsAPersonWouldWriteIt(t *testing.T) {
	for _, c := range []struct {
		text   string
		opts   options
		flavor match.Flavor
		want   string
	}{
		{"/users/{id}", nil, match.RE2, `^/users/(?P<id>[^/?#]+)(?:[?#].*)?$`},
		{"/users/{id}.json", options{match.Where("id", `\d+`)}, match.PCRE, `^/users/(?P<id>[0-9]+)\.json(?:[?#].*)?\z`},
		{"/é/{1st}{/rest*}", nil, match.JavaScript, `^/%C3%A9/(?<_1st>[^\/?#]+)(?:/(?<rest>[^\/?#][^?#]*))?(?:[?#].*)?$`},
		{"https://example.com/{k}", options{match.Where("k", "issues|pulls")}, match.Python, `^https://example\.com/(?P<k>issues|pulls)(?:[?#].*)?\Z`},
		{"/{id}", options{match.Where("id", "[a-z]+[a-z0-9]*")}, match.Python, `^/(?P<id>[a-z][a-z0-9]*)(?:[?#].*)?\Z`},
	} {
		source, err := compile(t, c.text, c.opts...).Source(c.flavor)
		require.NoError(t, err, "%+v", c)
		assert.Equal(t, c.want, source, "%+v", c)
	}
	for flavor := range engines {
		source, err := compile(t, "/repos/{owner}/{repo}/issues{/number}{?state,labels,page}").Source(flavor)
		require.NoError(t, err)
		assert.LessOrEqual(t, len(source), 400, source)
	}
	source, err := compile(t, "/{"+strings.Repeat("n", 40)+"}").Source(match.PCRE)
	require.NoError(t, err)
	assert.Regexp(t, `<n{1,32}>`, source)
}

func TestWhatAFlavorCannotSayIsAnError(t *testing.T) {
	for text, message := range map[string]string{
		"/{t:1}/{t}": `cannot say {t}: a regexp cannot check that "t" has one value`, "/{id}{&a}": "cannot say {id}", "/{a}-{b}{.c}": "several places",
	} {
		m := compile(t, text, match.Greedy())
		_, err := m.Source(match.JavaScript)
		assert.ErrorContains(t, err, message, text)
		_, err = m.Source(match.RE2)
		assert.NoError(t, err, text)
	}
	_, err := compile(t, "/{x}", match.Where("x", "[ab]*a[ab]{12}[ab]*c[ab]*a[ab]{12}")).Source(match.PCRE)
	assert.ErrorContains(t, err, "the constraint of {x}")
	_, err = compile(t, "/").Source(match.Python + 1)
	assert.ErrorContains(t, err, "not a flavour")
}

func TestFlavorsOnQueriesAndSpellings(t *testing.T) {
	var trials []trial
	add := func(text string, opts options, uris ...string) {
		trials = append(trials, trial{template.MustParse(text, template.Loose), compile(t, text, opts...), uris})
	}
	digits := options{match.Where("n", `\d+`)}
	add("/s?q={q}&op=go{&n,dry}", digits, "/s?op=go&x&q=a+b", "/s?n=&dry&q&op=go&n=2#n=3", "/s?q=1&op=go&n=x", "/s?q=1&op=going", "/s?xq=1&op=go", "/s?op=go&q=1&q=2")
	add("/s{?a,b}", options{match.StrictQuery()}, "/s?b=1&&a", "/s?ab=1", "/s?a=1&c", "/s", "/s#?c")
	add("/p{&a,f[x]}", nil, "/p&a=1&f%5Bx%5D=2", "/p&z=1", "/p&a=1?x", "/p?f[x]=1")
	add("/{a}1/{b:1}{c}", nil, "/x%21/abc", "/x%211/%C3%A9%C3%A9x", "/x1/%C3%A9%C3%A9")
	add("/People('{id}')/$count", nil, "/People('a')/$count", "/People%28%27a%27%29/%24count")
	add("/{w}", options{match.Where("w", `[\p{L} ]{1,4}`)}, "/Zo%C3%AB%20", "/%C3%97", "/abcde")
	add("mailto:{to}{?cc}", options{match.Where("cc", `[a-z+]+`)}, "mailto:a?cc=b+c", "mailto:a?cc=b%20c")
	checkFlavors(t, trials, 1)
}

// An engine that blew up on one of these would not finish.
func TestANearMissDoesNotBlowUp(t *testing.T) {
	var trials []trial
	for _, c := range [][3]string{
		{"/{x}/end", "(a+)+", "a"}, {"/{x}/end", "[a-z]+[a-z0-9]*[a-z]*", "a"}, {"/{x}/end", `(\w+-?)*`, "a"}, {"/{x}/end", "(a|aa)*", "a"},
		{"/{+x}/users/{id}/end", "", "users/"}, {"/{x}.json{/y,z}", "", ".json"}, {"/?q={x}{&a,b,c}", "[0-9]+", "?a=1&"}, {"/{/x*}/end{?a}", "", "/a"},
	} {
		var opts options
		if c[1] != "" {
			opts = options{match.Where("x", c[1])}
		}
		uri := "/" + strings.Repeat(c[2], 100_000/len(c[2])) + "!/a/b/enx"
		trials = append(trials, trial{template.MustParse(c[0]), compile(t, c[0], opts...), []string{uri, "/aa/end"}})
	}
	checkFlavors(t, trials, 1)
}

func TestFlavorsOnGeneratedTemplates(t *testing.T) {
	var trials []trial
	rapid.Check(t, func(t *rapid.T) {
		dialect := testkit.Pick(t, 0, 0, 0, template.Draft03, template.Snell, template.OpenSearch)
		tmpl := template.MustParse(testkit.Template(t, dialect, false), dialect)
		opts := options{testkit.Pick(t, match.Option{}, match.Option{}, match.AllowEmpty(), match.StrictQuery())}
		if expr := testkit.Pick(t, "", "", "", "[a-z]+", `\d*`, "a|b|1", "[^.]+", ".{1,2}", "[é ,+a]+", "(a|b+)+.*"); expr != "" {
			opts = append(opts, match.Where("a", expr))
		}
		c := trial{tmpl: tmpl, m: anyMatcher(t, tmpl, opts...)}
		for range 8 {
			if uri, err := tmpl.Expand(testkit.ValuesFor(t, tmpl.Names())); err == nil {
				c.uris = append(c.uris, uri, respell(t, uri))
			}
		}
		if c.m != nil && !strings.Contains(tmpl.String(), "s://") { // whose host is not in normal spelling
			trials = append(trials, c)
		}
	})
	checkFlavors(t, trials, 0.5)
}

func TestFlavorsOnThePublicSuite(t *testing.T) {
	var trials []trial
	for _, c := range testkit.Suite(t) {
		if len(c.Want) > 0 {
			tmpl := template.MustParse(c.Template)
			trials = append(trials, trial{tmpl, anyMatcher(t, tmpl, match.AllowEmpty()), append(c.Want, c.Want[0]+"/x?y")})
		}
	}
	checkFlavors(t, trials, 0.9)
}

func TestFlavorsOnPublishedTemplates(t *testing.T) {
	var trials []trial
	for file, dialect := range map[string]template.Option{"hypermedia": 0, "opensearch": template.OpenSearch} {
		for _, text := range testkit.Lines(t, "templates/"+file+".txt") {
			c := trial{tmpl: template.MustParse(text, dialect)}
			c.m = anyMatcher(t, c.tmpl)
			values := vals{}
			for _, name := range c.tmpl.Names() {
				values[name] = name + " é/&=+,5%"
				if uri, err := c.tmpl.Expand(values); err == nil {
					c.uris = append(c.uris, uri, uri+"&x#y", uri[1:])
				}
			}
			trials = append(trials, c)
		}
	}
	checkFlavors(t, trials, 0.95) // the OpenSearch ones use a variable twice
}
