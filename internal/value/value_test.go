package value_test

import (
	"database/sql"
	"reflect"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/uriway/uriway/internal/value"
	"github.com/uriway/uriway/template/syntax"
)

func TestHowAGoValueIsRead(t *testing.T) {
	var source value.Source
	require.NoError(t, source.Init(struct {
		Number, Null sql.NullInt64
		Month        time.Month
		Zero         time.Time `uri:"zero,omitzero"`
		Day          time.Time `layout:"2006/01"`
		Lists        map[string][]int
	}{
		Number: sql.NullInt64{Int64: 7, Valid: true}, Month: time.March, Day: time.Date(2026, time.March, 1, 0, 0, 0, 0, time.UTC),
		Lists: map[string][]int{"a": {1, 2}},
	}))
	for name, want := range map[string][]string{
		"number": {"7"}, "null": nil, "month": {"March"}, "zero": nil, "day": {"2026/03"}, "lists": {"a", "1", "a", "2"},
	} {
		var v value.Value
		require.NoError(t, source.Lookup(&syntax.VarSpec{Name: name}, &v), name)
		v.Format()
		if assert.Equal(t, want != nil, v.Defined(), name) && v.Defined() {
			assert.Equal(t, want, v.Members(), name)
		}
	}
}

func TestAReadableEnumIsItsNumber(t *testing.T) {
	v, err := value.Readable(reflect.ValueOf(time.March), &value.Field{Layout: ""}, new(syntax.VarSpec))
	require.NoError(t, err)
	v.Format()
	assert.Equal(t, "3", v.Text)
}

func TestAPrefixCountsCharacters(t *testing.T) {
	assert.Equal(t, "é\xff", value.Prefix("é\xffb", 2))
}
