package engine

// A methodSet has a bit for each of the usual methods, so that a search compares no strings.
type methodSet uint8

const (
	getMethod methodSet = 1 << iota
	headMethod
	postMethod
	putMethod
	patchMethod
	deleteMethod
	optionsMethod
	otherMethod

	allMethods = ^methodSet(0)
)

func methodBit(method string) methodSet {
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
func servedBy(routeMethod string) methodSet {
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
