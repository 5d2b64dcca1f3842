package router_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/uriway/uriway/internal/testkit"
	"github.com/uriway/uriway/router"
)

// native rewrites a route of MinIO's S3 API as a template, with a request that is meant for it.
func native(rt testkit.AppRoute) (pattern, line string, opts options) {
	pattern = strings.NewReplacer("{object:.+}", "{+object}", "/{rest:.*}", "/", "{rest:.*}", "", ":.+", "", ":.*", "").Replace(rt.Pattern())
	pattern = strings.ReplaceAll(strings.TrimSuffix(pattern, "="), "=&", "&")
	if strings.Contains(pattern, "{+object}") {
		opts = append(opts, router.Where("object", ".+"))
	}
	line = testkit.Fill(pattern, func(string, string) string { return "x" })
	if rt.Host != "" {
		line = strings.Replace(line, " ", " http://", 1)
	}
	for _, header := range rt.Headers {
		opts = append(opts, router.Header(header[0], ".*(?:"+header[1]+").*"))
		line += "|" + header[0] + ": multipart/form-data true"
	}
	return pattern, line, opts
}

func TestMinIOsOperationsNeedNoPriority(t *testing.T) {
	r := router.New()
	requests := vals{}
	for _, rt := range testkit.ParseApp(string(testkit.Read(t, "apps/minio-s3.tsv"))) {
		pattern, line, opts := native(rt)
		label := fmt.Sprint(pattern, rt.Headers)
		if requests[label] == "" {
			requests[label] = line
			_, err := r.Add(pattern, says(label), opts...)
			require.NoError(t, err)
		}
	}
	for label, line := range requests {
		assert.Equal(t, label, record(r, withHeaders(t, line)), line)
	}
	t.Log(len(requests), "distinct operations")
}
