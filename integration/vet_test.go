package integration

import (
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/require"
	"golang.org/x/tools/go/analysis/analysistest"

	"github.com/uriway/uriway/vet"
)

func TestTheAnalyzerFindsAHandlerThatStillAsksItsOldRouter(t *testing.T) {
	root, err := filepath.Abs(".")
	require.NoError(t, err)
	analysistest.Run(t, root, vet.Analyzer, "./testdata/moved")
}
