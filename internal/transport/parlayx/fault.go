package parlayx

import (
	"strconv"
	"strings"

	"github.com/osa-am/parlay/internal/transport/parlayx/contract"
	"github.com/osa-am/parlay/internal/transport/parlayx/soap"
)

// A messageID names one of the standard's faults.
type messageID string

const (
	serviceError        messageID = "SVC0001"
	invalidInput        messageID = "SVC0002"
	duplicateCorrelator messageID = "SVC0005"
	endUserFailed       messageID = "SVC0250"
	unknownVoucher      messageID = "SVC0251"
	policyError         messageID = "POL0001"
	vouchersNotAccepted messageID = "POL0220"
)

var faultTexts = map[messageID]string{
	serviceError:        "A service error occurred. Error code is %1",
	invalidInput:        "Invalid input value for message part %1",
	duplicateCorrelator: "Correlator %1 specified in message part %2 is a duplicate",
	endUserFailed:       "End user authentication failed.",
	unknownVoucher:      "Voucher %1 is not valid.",
	policyError:         "A policy error occurred. Error code is %1",
	vouchersNotAccepted: "Vouchers not accepted.",
}

// A fault is a ServiceException or a PolicyException.
type fault struct {
	id        messageID
	variables []string
	cause     string // for the caller's developer; it appears only in faultstring
	code      soap.Code
}

func invalidPart(part, cause string) *fault {
	return &fault{id: invalidInput, variables: []string{part}, cause: cause}
}

func (f *fault) withCode(code soap.Code) *fault {
	f.code = code
	return f
}

// Error is the faultstring: the ID, the text with its variables filled in, and the cause.
func (f *fault) Error() string {
	var fill []string
	for i, v := range f.variables {
		fill = append(fill, "%"+strconv.Itoa(i+1), v)
	}
	text := string(f.id) + ": " + strings.NewReplacer(fill...).Replace(faultTexts[f.id])
	if f.cause != "" {
		text += " (" + f.cause + ")"
	}
	return text
}

func (f *fault) write(w *soap.Writer, v contract.Version) {
	exception := "common:ServiceException"
	if strings.HasPrefix(string(f.id), "POL") {
		exception = "common:PolicyException"
	}
	w.OpenFault(f.code, f.Error())
	w.OpenDetail()
	w.OpenIn(exception, "common", v.Common())
	w.Leaf("messageId", string(f.id))
	w.Leaf("text", faultTexts[f.id])
	for _, variable := range f.variables {
		w.Leaf("variables", variable)
	}
}
