package logs

// This file reads the URLs of a sitemap (sitemaps.org), as requests for GET.

import (
	"bufio"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"net/http"
	"regexp"
	"strings"
)

var xmlStart = regexp.MustCompile(`^\s*<(?:\?xml|!--|(?:\w+:)?(?:urlset|sitemapindex))`)

func readSitemap(file *bufio.Reader, f func(Entry) error) error {
	decoder := xml.NewDecoder(file)
	decoder.Strict = false                                                                     // many have a bare '&' in a URL
	decoder.CharsetReader = func(_ string, in io.Reader) (io.Reader, error) { return in, nil } // the file has been decoded
	var open []string
	for {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			return nil
		}
		if err != nil {
			return err
		}
		if _, ends := token.(xml.EndElement); ends {
			open = open[:len(open)-1]
		}
		start, ok := token.(xml.StartElement)
		switch name := start.Name.Local; {
		case !ok:
		case len(open) == 0 && name == "sitemapindex":
			return errors.New("it is an index of sitemaps, and has no pages; give the files that it lists")
		case len(open) == 0 && name != "urlset":
			return fmt.Errorf("it is XML, but no sitemap: it starts with <%.40s>, and not with <urlset>", name)
		case name == "loc" && len(open) == 2 && open[1] == "url": // an image has a loc too, further in
			line, _ := decoder.InputPos()
			var target string
			if err := decoder.DecodeElement(&target, &start); err != nil {
				return err
			}
			req, err := newRequest(http.MethodGet, strings.TrimSpace(target))
			if err := f(req.entry(line, err)); err != nil {
				return err
			}
		default:
			open = append(open, name)
		}
	}
}
