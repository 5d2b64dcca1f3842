package index

import "math/bits"

// Methods has a bit for each of the usual methods, so that a search compares no strings. The bits are in the
// alphabetical order of the names.
type Methods uint8

const (
	deleteMethod Methods = 1 << iota
	getMethod
	headMethod
	optionsMethod
	patchMethod
	postMethod
	putMethod
	otherMethod

	allMethods = ^Methods(0)
)

var methodNames = [...]string{"DELETE", "GET", "HEAD", "OPTIONS", "PATCH", "POST", "PUT"}

// Names returns the names of the usual methods in m.
func (m Methods) Names() (names []string) {
	for i, name := range methodNames {
		if m&(1<<i) != 0 {
			names = append(names, name)
		}
	}
	return names
}

func (m Methods) count() int { return bits.OnesCount8(uint8(m)) }

func methodBit(method string) Methods {
	switch method {
	case "GET":
		return getMethod
	case "HEAD":
		return headMethod
	case "POST":
		return postMethod
	case "PUT":
		return putMethod
	case "PATCH":
		return patchMethod
	case "DELETE":
		return deleteMethod
	case "OPTIONS":
		return optionsMethod
	}
	return otherMethod
}

// servedBy returns the methods that a route may serve.
func servedBy(routeMethod string) Methods {
	switch routeMethod {
	case "":
		return allMethods
	case "GET":
		return getMethod | headMethod
	}
	return methodBit(routeMethod)
}

func serves(routeMethod, method string) bool {
	bit := methodBit(method)
	return servedBy(routeMethod)&bit != 0 && (bit != otherMethod || routeMethod == "" || routeMethod == method)
}

func shareMethod(a, b string) bool { return serves(a, b) || serves(b, a) }

// Serves reports whether e takes requests with a method.
func (e *Entry[T]) Serves(method string) bool { return serves(e.Method, method) }
