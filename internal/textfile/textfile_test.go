package textfile_test

import (
	"encoding/base64"
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/uriway/uriway/internal/textfile"
)

func TestAFileIsCutIntoLines(t *testing.T) {
	bzip2, err := base64.StdEncoding.DecodeString("QlpoOTFBWSZTWTyFQRIAAAFBAAAQMAAgADDMDHqCcXckU4UJA8hUESA=")
	require.NoError(t, err)
	for file, want := range map[string]string{
		"a\r\n\r\n b \rc": "1a 3b 4c ", "\uFEFFa\n\uFEFFb": "1a 2b ", "a\x00\n\x00b\x00": "1a 2b ", "BZh is text": "1BZh is text ", string(bzip2): "1a 2b ",
		"aa\nb\x00c\nd": "1aa 2? 3d ", strings.Repeat("x", 2*textfile.MaxLine) + "\nb": "1? 2b ",
	} {
		got := ""
		require.NoError(t, textfile.EachLine(textfile.Decode(strings.NewReader(file)), func(l textfile.Line) error {
			if l.Err != nil {
				l.Text = "?"
			}
			got += fmt.Sprintf("%d%s ", l.Number, l.Text)
			return nil
		}), file)
		assert.Equal(t, want, got, file)
	}
}
