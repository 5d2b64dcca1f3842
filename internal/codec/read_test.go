package codec_test

import (
	"database/sql"
	"reflect"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/uriway/uriway/internal/codec"
	"github.com/uriway/uriway/internal/engine/grammar"
	"github.com/uriway/uriway/internal/engine/program"
	"github.com/uriway/uriway/internal/testkit"
	"github.com/uriway/uriway/template/syntax"
)

type form struct {
	Text  string
	N     int8
	Dry   bool
	Label []string
	Null  sql.NullInt64
	Month time.Month
}

const formTemplate = "{?text,n,dry,label,null,month}"

func TestABlankFieldLeavesADefault(t *testing.T) {
	got := form{Text: "default", N: 1, Dry: true, Label: []string{"default"}}
	fault, err := codec.Decode(testkit.Match(t, formTemplate, "?text=&n=&dry=&label=&null="), &got)
	require.NoError(t, err)
	require.Nil(t, fault)
	assert.Equal(t, form{N: 1, Dry: true, Label: []string{"default"}}, got)
}

func TestAValueThatDoesNotFitNamesItsVariable(t *testing.T) {
	for query, name := range map[string]string{"?n=128": "n", "?dry=perhaps": "dry", "?null=x": "null", "?month=Smarch": "month"} {
		fault, err := codec.Decode(testkit.Match(t, formTemplate, query), new(form))
		require.NoError(t, err, query)
		require.NotNil(t, fault, query)
		assert.Equal(t, name, fault.Name, query)
	}
}

func TestWrittenValuesAreCheckedAgainstWhatComesBack(t *testing.T) {
	tree, err := syntax.Parse(formTemplate, 0)
	require.NoError(t, err)
	p, err := program.Compile(tree, grammar.Options{})
	require.NoError(t, err)
	sent := reflect.ValueOf(form{Month: time.March, Null: sql.NullInt64{Int64: 7, Valid: true}})
	written, fault := codec.NewWriter(sent.Type(), p, nil).Write(&codec.Values{Struct: sent})
	require.Nil(t, fault)
	assert.NoError(t, written.Check(testkit.Match(t, formTemplate, "?month=3&null=7")))
	assert.Error(t, written.Check(testkit.Match(t, formTemplate, "?month=4&null=7")))
	assert.Error(t, written.Check(testkit.Match(t, formTemplate, "?month=3")))
}

func TestCheckRefusesATagThatNamesNoVariable(t *testing.T) {
	type tagged struct {
		ID int `uri:"di"`
	}
	assert.ErrorContains(t, codec.Check(reflect.TypeFor[tagged](), []string{"id"}, nil), `"di"`)
	assert.Error(t, codec.Check(reflect.TypeFor[int](), nil, nil))
}
