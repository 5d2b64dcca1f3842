package vet_test

import (
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/require"
	"golang.org/x/tools/go/analysis/analysistest"

	"github.com/uriway/uriway/vet"
)

// The programs in testdata say what must be reported, and all else in them must pass.
func TestAnalyzer(t *testing.T) {
	root, err := filepath.Abs("..")
	require.NoError(t, err)
	analysistest.Run(t, root, vet.Analyzer, "./vet/testdata/urls", "./vet/testdata/pages", "./vet/testdata/server", "./vet/testdata/auth")
}
