package integration

import (
	"net/http"
	"net/http/httptest"
	"testing"

	"github.com/google/uuid"
	"github.com/shopspring/decimal"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/uriway/uriway/router"
)

func TestRealUUIDsAndDecimalsComeBackFromTheirLinks(t *testing.T) {
	type order struct {
		ID     uuid.UUID
		Parent uuid.NullUUID
		Items  []uuid.UUID `uri:"item"`
		Others []uuid.UUID `uri:"others,comma"`
		Price  decimal.Decimal
		Most   decimal.NullDecimal
		Least  *decimal.Decimal
	}
	var got order
	var self string
	r := router.New(router.BasePath("/app"))
	show := router.Bind(r.Group("{/lang}", router.Where("lang", "de"), router.Inherit("lang")),
		"GET /orders/{id}{?parent,item*,others,price,most,least}", func(_ http.ResponseWriter, req *http.Request, o order) {
			var err error
			got = o
			self, err = router.SelfLink(req)
			require.NoError(t, err)
		})
	require.NoError(t, r.Check())

	ids := rapid.OneOf(rapid.Just(uuid.Nil), rapid.Make[uuid.UUID]())
	decimals := rapid.Custom(func(t *rapid.T) decimal.Decimal {
		return decimal.New(rapid.Int64().Draw(t, "digits"), rapid.Int32Range(-20, 5).Draw(t, "exponent"))
	})
	rapid.Check(t, func(t *rapid.T) {
		sent := order{
			ID: ids.Draw(t, "id"), Items: rapid.SliceOf(ids).Draw(t, "items"), Others: rapid.SliceOf(ids).Draw(t, "others"),
			Price: decimals.Draw(t, "price"), Least: rapid.Ptr(decimals, true).Draw(t, "least"),
		}
		if rapid.Bool().Draw(t, "valid") {
			sent.Parent, sent.Most = uuid.NullUUID{UUID: ids.Draw(t, "parent"), Valid: true}, decimal.NewNullDecimal(decimals.Draw(t, "most"))
		}
		link, err := show.For("lang", "de").URL(sent)
		require.NoError(t, err)
		got = order{}
		http.StripPrefix("/app", r).ServeHTTP(httptest.NewRecorder(), httptest.NewRequest(http.MethodGet, link, nil))
		require.Equal(t, link, self)

		// Equal decimals may have different exponents, and an empty list comes back as nil.
		texts := func(o order) []any {
			least := ""
			if o.Least != nil {
				least = o.Least.String()
			}
			return []any{o.ID, o.Parent, uuid.UUIDs(o.Items).Strings(), uuid.UUIDs(o.Others).Strings(),
				o.Price.String(), o.Most.Valid, o.Most.Decimal.String(), least}
		}
		require.Equal(t, texts(sent), texts(got), link)
	})
}
