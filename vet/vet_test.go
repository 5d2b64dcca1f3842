package vet_test

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/require"
	"golang.org/x/tools/go/analysis/analysistest"

	"github.com/uriway/uriway/vet"
)

// The programs in testdata say what must be reported, and all else in them must pass.
func TestTheAnalyzerReportsJustWhatIsMarked(t *testing.T) {
	root, err := filepath.Abs("..")
	require.NoError(t, err)
	programs, err := os.ReadDir("testdata")
	require.NoError(t, err)
	var packages []string
	for _, program := range programs {
		packages = append(packages, "./vet/testdata/"+program.Name())
	}
	analysistest.Run(t, root, vet.Analyzer, packages...)
}
