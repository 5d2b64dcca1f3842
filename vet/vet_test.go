package vet_test

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/tools/go/analysis/analysistest"

	"github.com/uriway/uriway/vet"
	"github.com/uriway/uriway/vet/testdata/agree"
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

// TestAnalyzer has held the analyzer to the comments of the same cases.
func TestTheRouterRefusesJustTheStructsThatTheAnalyzerReports(t *testing.T) {
	source, err := os.ReadFile("testdata/agree/agree.go")
	require.NoError(t, err)
	lines := regexp.MustCompile(`(?m)^\tfunc\(\) .*`).FindAllString(string(source), -1)
	require.Len(t, lines, len(agree.Cases))
	for i, line := range lines {
		if strings.Contains(line, "// want") {
			assert.Panics(t, agree.Cases[i], line)
		} else {
			assert.NotPanics(t, agree.Cases[i], line)
		}
	}
}
