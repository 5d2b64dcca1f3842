// Package caller records where a template was registered, for the message about a conflict.
package caller

import (
	"fmt"
	"runtime"
	"strings"
)

// A Site is the top of a call stack. It is cheap to take, and is resolved only when it is printed.
type Site [6]uintptr

// Here returns the stack above the function that calls it.
func Here() (site Site) {
	runtime.Callers(3, site[:])
	return site
}

// String returns the file and line of the first call from outside the router's own packages.
func (s Site) String() string {
	const own = "github.com/uriway/uriway/router"
	for frames := runtime.CallersFrames(s[:]); ; {
		frame, more := frames.Next()
		if !more || !strings.HasPrefix(frame.Function, own) || strings.HasSuffix(frame.File, "_test.go") {
			return fmt.Sprintf("%s:%d", frame.File, frame.Line)
		}
	}
}
