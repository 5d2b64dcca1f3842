package routed

import (
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestATableKeepsARouteWhileOthersComeAndGo(t *testing.T) {
	const others = 2000
	var (
		routes table
		wg     sync.WaitGroup
	)
	assert.Nil(t, routes.find(0))
	stays := new(Route)
	routes.add(0, stays)
	wg.Go(func() {
		for range 10 * others {
			assert.Same(t, stays, routes.find(0))
		}
	})
	added := make([]Route, others)
	for i := range added {
		routes.add(uint64(i+1)*16, &added[i])
	}
	for i := 0; i < others; i += 2 {
		routes.remove(uint64(i+1)*16, &added[i])
	}
	wg.Wait()
	for i := range added {
		if found := routes.find(uint64(i+1) * 16); i%2 == 0 {
			assert.Nil(t, found)
		} else {
			assert.Same(t, &added[i], found)
		}
	}
	assert.Equal(t, 1+others/2, routes.count)
}

func TestASecondRouteUnderOneKeyChangesNothing(t *testing.T) {
	var routes table
	first, second := new(Route), new(Route)
	routes.add(7, first)
	routes.add(7, second)
	routes.remove(7, second)
	assert.Same(t, first, routes.find(7))
	routes.remove(7, first)
	assert.Nil(t, routes.find(7))
}
