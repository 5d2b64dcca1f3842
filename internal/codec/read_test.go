package codec_test

import (
	"database/sql"
	"reflect"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/uriway/uriway/internal/codec"
	"github.com/uriway/uriway/internal/engine/layout"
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
	fault, err := codec.Struct(testkit.Match(t, formTemplate, "?text=&n=&dry=&label=&null="), &got)
	require.NoError(t, err)
	require.Nil(t, fault)
	assert.Equal(t, form{N: 1, Dry: true, Label: []string{"default"}}, got)
}

func TestAValueThatDoesNotFitNamesItsVariable(t *testing.T) {
	for query, name := range map[string]string{"?n=128": "n", "?dry=perhaps": "dry", "?null=x": "null", "?month=Smarch": "month"} {
		fault, err := codec.Struct(testkit.Match(t, formTemplate, query), new(form))
		require.NoError(t, err)
		require.NotNil(t, fault, query)
		assert.Equal(t, name, fault.Name, query)
	}
}

func TestWrittenValuesAreCheckedAgainstWhatComesBack(t *testing.T) {
	link := codec.Link{Params: reflect.TypeFor[form](), Occurrences: []layout.Occurrence{
		{Name: "month", Best: true, Spec: new(syntax.VarSpec)}, {Name: "null", Best: true, Spec: new(syntax.VarSpec)},
	}}
	written, err := link.Write(form{Month: time.March, Null: sql.NullInt64{Int64: 7, Valid: true}})
	require.NoError(t, err)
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
