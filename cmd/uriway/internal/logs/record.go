package logs

// This file reads a request from named fields: those of a JSON object, of a line of key=value, or of a row. Names are
// compared by their letters and digits alone, so request_uri, RequestURI and {"request":{"uri":…}} are one.
//
// It first finds the field of the URL. The method, the query and the host are then looked for in the object that has
// that field, and after that in each object around it.

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/uriway/uriway/internal/pct"
)

// The names of each part of a request, the most telling first.
var (
	targetNames = strings.Fields(`originalrequesturiwithargs requesturi requestpath clientrequesturi httprequestrequesturl requesturl urloriginal
		urlfull httpurl httptarget requrl requri reqpath request requestline fullurl url csuri csuristem uri clientrequestpath httppath urlpath path
		pagepath pageurl page pages toppages landingpage address link`)
	queryNames  = strings.Fields("csuriquery querystring urlquery uriquery requestquery args query")
	methodNames = strings.Fields("requestmethod clientrequestmethod httprequestrequestmethod httprequestmethod httpmethod reqmethod csmethod method verb")
	// "host" comes last, since log shippers also use it for the machine.
	hostNames = strings.Fields(`requesthost clientrequesthost xhostheader cshost httphost reqhost reqheadershost urldomain authority vhost
		servername serveraddress nethostname originalhost domain host`)
	// lineNames hold a whole line of another format, as Docker's "log" does.
	lineNames = strings.Fields("log message msg textpayload jsonpayloadmessage body")
	// vagueNames may be for a file or a referrer. Deep in an object they are the URL only if a method stands beside them.
	vagueNames = strings.Fields("url uri path page pages address link resource")
)

func normalName(name string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return unicode.ToLower(r)
		}
		return -1
	}, name)
}

// A record is the fields of one entry.
type record struct {
	values map[string]string // by the normal names of a field and of the objects around it, joined
	fields []field           // in order
}

type field struct {
	name   string // its key in values
	scopes []int  // the lengths of the names of the objects around it, the outermost first
}

func (rec *record) add(name string, scopes []int, value string) {
	if rec.values == nil {
		rec.values = map[string]string{}
	}
	rec.values[name] = strings.TrimSpace(value)
	rec.fields = append(rec.fields, field{name, scopes})
}

// addFlat adds a field that is in no object.
func (rec *record) addFlat(name, value string) { rec.add(name, []int{0}, value) }

// isCalled reports whether a field has a name, as seen from one of the objects around it.
func (f field) isCalled(name string) bool {
	return strings.HasSuffix(f.name, name) && slices.Contains(f.scopes, len(f.name)-len(name))
}

// scope returns the name of the object that has the field.
func (f field) scope() string { return f.name[:f.scopes[len(f.scopes)-1]] }

func isBlank(value string) bool { return value == "" || value == "-" }

// beside returns the nearest field around f that has one of some names and is not blank, and its value.
func (rec *record) beside(f field, names []string) (name, value string) {
	for _, scope := range slices.Backward(f.scopes) {
		for _, name := range names {
			if value := rec.values[f.name[:scope]+name]; !isBlank(value) {
				return name, value
			}
		}
	}
	return "", ""
}

// method returns the method of the request whose URL is in a field, or "".
func (rec *record) method(target field, chosen string) (string, error) {
	if chosen != "" {
		name := normalName(chosen)
		if _, method := rec.beside(target, []string{name}); method != "" {
			return method, nil
		}
		if i := slices.IndexFunc(rec.fields, func(f field) bool { return f.isCalled(name) && !isBlank(rec.values[f.name]) }); i >= 0 {
			return rec.values[rec.fields[i].name], nil
		}
		return "", fmt.Errorf("it has no method in %q, which --method-field names", chosen)
	}
	if _, method := rec.beside(target, methodNames); method != "" {
		return method, nil
	}
	var found string
	for _, f := range rec.fields {
		value := rec.values[f.name]
		// Under an unknown name only the value tells, so it must be in upper case and near the URL.
		isNamed := strings.HasSuffix(f.name, "method") || strings.HasSuffix(f.name, "verb")
		isNear := f.scope() == target.scope() && value == strings.ToUpper(value)
		switch {
		case !isKnownMethod(value) || !isNamed && !isNear:
		case found != "" && !strings.EqualFold(found, value):
			return "", errors.New("several fields could be its method; name one with --method-field")
		default:
			found = value
		}
	}
	return found, nil
}

// isCloudFront reports whether the names of the fields are those of CloudFront, which escapes each '%' once more.
func (rec *record) isCloudFront() bool {
	return slices.ContainsFunc(rec.fields, func(f field) bool { return f.isCalled("xhostheader") || strings.HasPrefix(f.name, "xedge") })
}

// isDecoded reports whether a field is nginx's $uri, which is decoded and has its query in $args. Some call $request_uri
// "uri" too, and then it ends in the query.
func (rec *record) isDecoded(f field) bool {
	args, hasArgs := rec.values[f.scope()+"args"]
	if !hasArgs {
		args, hasArgs = rec.values[f.scope()+"querystring"]
	}
	path := rec.values[f.name]
	return f.name == f.scope()+"uri" && hasArgs && strings.HasPrefix(path, "/") && (isBlank(args) || !strings.HasSuffix(path, "?"+args))
}

// target returns the URL in a field, with the query that another has.
func (rec *record) target(f field) string {
	target := rec.values[f.name]
	name, query := rec.beside(f, queryNames)
	query = strings.TrimPrefix(query, "?")
	if rec.isDecoded(f) {
		target = pct.PathText.Encode(target)
	}
	isSearch := name == "query" && !strings.Contains(query, "=") // a column "Query" may be what somebody searched for
	if query != "" && isURL(target) && !strings.Contains(target, "?") && !isSearch {
		target += "?" + query
	}
	if rec.isCloudFront() {
		target = strings.ReplaceAll(target, "%25", "%")
	}
	return target
}

// request returns the request whose URL or request line is in a field.
func (rec *record) request(f field, methodField string) (*request, error) {
	target := rec.target(f)
	var req *request
	var err error
	if !isURL(target) && strings.Contains(target, " ") {
		req, err = readWords(target)
	} else if method, errMethod := rec.method(f, methodField); errMethod != nil {
		err = errMethod
	} else if method != "" {
		req, err = newRequest(method, target)
	} else if req, err = newRequest("GET", target); req != nil {
		req.isGuessed = true
	}
	_, host := rec.beside(f, hostNames)
	req.setHost(host)
	return req, err
}

// find returns the field of the URL, by the chosen name or else by the usual ones, and whether there is one.
func (rec *record) find(chosen string) (found field, ok bool) {
	names := append(slices.Clip(targetNames), "resource") // App Engine's
	if chosen != "" {
		names = []string{normalName(chosen)}
	}
	// A field with its method is better than one without, and then one whose name is whole is better.
	const withMethod, whole = 2, 1
	best := -1
	for _, name := range names {
		for _, f := range rec.fields {
			if !f.isCalled(name) {
				continue
			}
			text := rec.values[f.name]
			if isTarget := isURL(text) || requestLine.MatchString(text) || text == "*" || chosen != "" && !isBlank(text); !isTarget {
				continue
			}
			score := 0
			if _, method := rec.beside(f, methodNames); method != "" || requestLine.MatchString(text) {
				score = withMethod
			}
			if f.name == name && name != "resource" {
				score += whole
			} else if chosen == "" && slices.Contains(vagueNames, name) && !rec.hasMethodAt(f) {
				continue
			}
			if score > best {
				found, best = f, score
			}
		}
		if best == withMethod+whole {
			break
		}
	}
	return found, best >= 0
}

// hasMethodAt reports whether the object that has a field also has a method.
func (rec *record) hasMethodAt(f field) bool {
	f.scopes = f.scopes[len(f.scopes)-1:]
	_, method := rec.beside(f, methodNames)
	return method != ""
}
