package syntax

import (
	"fmt"
	"strconv"
)

// An ErrorCode is a kind of [Error], for use with [errors.Is].
type ErrorCode string

// The kinds of Error.
const (
	ErrLiteral  ErrorCode = "invalid literal"
	ErrBrace    ErrorCode = "unbalanced brace"
	ErrOperator ErrorCode = "invalid operator"
	ErrName     ErrorCode = "invalid variable name"
	ErrModifier ErrorCode = "invalid modifier"
	ErrFlags    ErrorCode = "invalid options"
	ErrLimit    ErrorCode = "over a limit"
)

func (c ErrorCode) Error() string { return string(c) }

// An Error says why a template does not parse.
type Error struct {
	Template string
	Offset   int // of the byte at fault
	// Template[Start:End] cannot be expanded. It is the expression at fault, or all that follows a bad literal.
	Start, End int
	Code       ErrorCode
	Cause      string
	Fix        string // empty if none is known
}

func (e *Error) Error() string {
	const shown = 200
	text := strconv.Quote(e.Template)
	if len(e.Template) > shown {
		text = strconv.Quote(e.Template[:shown]) + "…"
	}
	msg := fmt.Sprintf("template %s: offset %d: %s", text, e.Offset, e.Cause)
	if e.Fix != "" {
		msg += "; " + e.Fix
	}
	return msg
}

// Unwrap returns e.Code.
func (e *Error) Unwrap() error { return e.Code }

// fault returns an Error at an offset into an expression. Parse adds the expression's place.
func fault(offset int, code ErrorCode, format string, args ...any) *Error {
	return &Error{Offset: offset, Code: code, Cause: fmt.Sprintf(format, args...)}
}

func (e *Error) fix(advice string) *Error {
	e.Fix = advice
	return e
}
