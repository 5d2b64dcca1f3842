package slip_test

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/uriway/uriway/internal/slip"
)

func TestSlipsAreCounted(t *testing.T) {
	for other, want := range map[string]int{
		"users": 0, "USERS": 0, "user": 1, "sers": 1, "userss": 1, "uzers": 1, "suers": 1, "usesr": 1, "suesr": 2, "use": 2, "": 5, "resus": 3,
		"uxsrs": 2, "uexrs": 2,
	} {
		assert.Equal(t, want, slip.Count("users", other), other)
		assert.Equal(t, want, slip.Count(other, "users"), other)
	}
}

func TestNearestDoesNotDependOnOrder(t *testing.T) {
	assert.Equal(t, "cage", slip.Nearest("xage", slices.Values([]string{"page", "cage", "a", "rage"})))
	assert.Empty(t, slip.Nearest("x", slices.Values([]string{})))
}

func TestANameIsMeantUpToTwoSlips(t *testing.T) {
	for wrong, want := range map[string]string{"user": "users", "use": "users", "us": ""} {
		assert.Equal(t, want, slip.Meant(wrong, slices.Values([]string{"users"})), wrong)
	}
}
