// Package orb is a small object request broker: a Server that dispatches GIOP
// requests to servants, and a Client that calls objects. It knows nothing of
// Parlay.
package orb

import (
	"errors"
	"strings"

	"github.com/osa-am/parlay/internal/transport/iiop/cdr"
)

// A SystemName names one of CORBA's system exceptions. It is a target for
// errors.Is.
type SystemName string

// The system exceptions that are raised or looked for.
const (
	BadOperation        SystemName = "BAD_OPERATION"
	CodeSetIncompatible SystemName = "CODESET_INCOMPATIBLE"
	CommFailure         SystemName = "COMM_FAILURE"
	DataConversion      SystemName = "DATA_CONVERSION"
	Internal            SystemName = "INTERNAL"
	InvalidReference    SystemName = "INV_OBJREF"
	Marshal             SystemName = "MARSHAL"
	NoImplement         SystemName = "NO_IMPLEMENT"
	NoPermission        SystemName = "NO_PERMISSION"
	ObjectNotExist      SystemName = "OBJECT_NOT_EXIST"
	Timeout             SystemName = "TIMEOUT"
	Transient           SystemName = "TRANSIENT"
	Unknown             SystemName = "UNKNOWN"
)

func (n SystemName) Error() string { return string(n) }

// Because returns the exception for a request that was not carried out.
func (n SystemName) Because(cause error) *SystemException {
	return &SystemException{Name: n, Completed: CompletedNo, Cause: cause}
}

// Maybe returns the exception for a request whose outcome is unknown.
func (n SystemName) Maybe(cause error) *SystemException {
	return &SystemException{Name: n, Completed: CompletedMaybe, Cause: cause}
}

// A Completion tells whether a failed request was carried out.
type Completion uint32

// The values of Completion.
const (
	CompletedYes Completion = iota
	CompletedNo
	CompletedMaybe
)

// A SystemException is a failure that no IDL declares.
type SystemException struct {
	Name      SystemName
	Minor     uint32
	Completed Completion
	// Cause is for this side's log. It does not cross the wire.
	Cause error
}

func (e *SystemException) Error() string {
	if e.Cause == nil {
		return "CORBA::" + string(e.Name)
	}
	return "CORBA::" + string(e.Name) + ": " + e.Cause.Error()
}

// Unwrap returns the values that the exception matches.
func (e *SystemException) Unwrap() []error {
	if e.Cause == nil {
		return []error{e.Name}
	}
	return []error{e.Name, e.Cause}
}

const systemPrefix, systemSuffix = "IDL:omg.org/CORBA/", ":1.0"

func (e *SystemException) write(out *cdr.Encoder) {
	out.String(systemPrefix + string(e.Name) + systemSuffix)
	out.ULong(e.Minor)
	out.ULong(uint32(e.Completed))
}

func readSystemException(d *cdr.Decoder) *SystemException {
	name := strings.TrimSuffix(strings.TrimPrefix(d.Str(), systemPrefix), systemSuffix)
	return &SystemException{Name: SystemName(name), Minor: d.ULong(), Completed: Completion(d.ULong())}
}

// Unreadable returns the exception for arguments that d failed to read, or nil.
func Unreadable(d *cdr.Decoder) error {
	switch err := d.Err(); {
	case err == nil:
		return nil
	case errors.Is(err, cdr.ErrCharset):
		return DataConversion.Because(err)
	default:
		return Marshal.Because(err)
	}
}

// A UserException is an exception that an operation declares.
type UserException struct {
	ID string // its repository ID
	// Write writes the members of an exception that a servant raises.
	Write func(*cdr.Encoder)
	// Members reads those of an exception that a client has received.
	Members *cdr.Decoder
}

func (e *UserException) Error() string { return e.ID }
