package types

// An Exception is what a method raises when it turns a call down. The call has
// changed nothing, and no callback follows.
//
// errors.Is matches an Exception against its Name, its Type and its Reason.
type Exception struct {
	// Name is the IDL exception.
	Name ExceptionName
	// Type tells the kinds of TpCommonExceptions apart, and is 0 for other names.
	Type ExceptionType
	// ExtraInformation names the parameter and the cause, for people to read.
	ExtraInformation string
	// Reason names the cause, for programs. CORBA does not carry it.
	Reason Reason
}

// Error gives the standard's name for the exception, then its explanation.
func (e *Exception) Error() string {
	name := e.Name.Error()
	if e.Name == TpCommonExceptions {
		name = e.Type.Error()
	}
	if e.ExtraInformation == "" {
		return name
	}
	return name + ": " + e.ExtraInformation
}

// Unwrap returns the values that the exception matches.
func (e *Exception) Unwrap() []error {
	matches := []error{e.Name}
	if e.Name == TpCommonExceptions {
		matches = append(matches, e.Type)
	}
	if e.Reason != "" {
		matches = append(matches, e.Reason)
	}
	return matches
}

// Error returns the IDL name, so that the constant can be a target of errors.Is.
func (n ExceptionName) Error() string { return string(n) }

// Error returns the IDL name, so that the constant can be a target of errors.Is.
func (t ExceptionType) Error() string { return t.String() }
