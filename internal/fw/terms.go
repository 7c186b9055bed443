package fw

import (
	"encoding"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/osa-am/parlay/internal/op"
	"github.com/osa-am/parlay/scf"
	"github.com/osa-am/parlay/types"
)

// properties returns the general service properties, and then clause 10's.
func (f *Framework) properties(a *scf.Agreement) []types.TpServiceProperty {
	var operations []string
	for _, m := range op.Calls() {
		if m != op.MethodSetCallbackWithSessionID && (a.Methods == nil || m == op.MethodSetCallback || slices.Contains(a.Methods, m.String())) {
			operations = append(operations, "IpAccountManager."+m.String())
		}
	}
	return append([]types.TpServiceProperty{
		{ServicePropertyName: "P_SERVICE_NAME", ServicePropertyValueList: []string{frameworkID}},
		{ServicePropertyName: "P_SERVICE_VERSION", ServicePropertyValueList: []string{"P_PARLAY_5_0"}},
		{ServicePropertyName: "P_OPERATION_SET", ServicePropertyValueList: operations},
	}, f.service.Properties(a)...)
}

// propertyType returns the standard's type for a property, or "" if it is unknown.
func propertyType(name string) string {
	switch name {
	case "P_EVENT_TYPES", "P_ADDRESSPLAN", "P_MAX_ADDRESSES_PER_QUERY":
		return "INTEGER_SET"
	case "P_NOTIFICATION_ADDRESS_RANGES":
		return "XML_ADDRESS_RANGE_SET"
	case "P_OPERATION_SET", "P_CURRENCY_ALLOWED", "P_HISTORY_ALLOWED":
		return "STRING_SET"
	}
	if isLabel(name) {
		return "STRING_SET"
	}
	return ""
}

// isLabel reports whether a property only describes a service, and limits nothing.
func isLabel(name string) bool {
	return strings.HasPrefix(name, "P_SERVICE_") || strings.HasPrefix(name, "P_PRODUCT_")
}

func isTerm(name string) bool { return propertyType(name) != "" && !isLabel(name) }

// readTerms turns service properties into the limits that they stand for. One that
// is unknown is refused, since its sender would believe it enforced.
func (f *Framework) readTerms(properties []types.TpServiceProperty) (*scf.Agreement, error) {
	terms, seen := new(scf.Agreement), map[string]bool{}
	for _, p := range properties {
		err := f.readTerm(terms, p.ServicePropertyName, p.ServicePropertyValueList)
		if err == nil && seen[p.ServicePropertyName] {
			err = errors.New("it is given twice")
		}
		if err = errors.Join(err, terms.Check()); err != nil {
			e := exception(types.P_INVALID_PROPERTY, "%.64q: %v", p.ServicePropertyName, err)
			e.Reason = types.ErrInvalidArgument
			return nil, e
		}
		seen[p.ServicePropertyName] = isTerm(p.ServicePropertyName)
	}
	return terms, nil
}

func (f *Framework) readTerm(terms *scf.Agreement, name string, list []string) (err error) {
	switch values := setItems(list); name {
	case "P_OPERATION_SET":
		terms.Methods = readOperations(values)
	case "P_EVENT_TYPES":
		terms.Events, err = readEach(values, readEnum[types.TpChargingEventName])
	case "P_ADDRESSPLAN":
		terms.Plans, err = readEach(values, readEnum[types.TpAddressPlan])
	case "P_CURRENCY_ALLOWED":
		terms.Currencies, err = readEach(values, types.ParseCurrency)
	case "P_NOTIFICATION_ADDRESS_RANGES":
		terms.NotificationRanges, err = f.readRanges(list)
	case "P_HISTORY_ALLOWED":
		err = f.readHistory(terms, values)
	case "P_MAX_ADDRESSES_PER_QUERY":
		counts, err := readEach(values, strconv.Atoi)
		if err != nil || len(counts) == 0 || slices.Min(counts) < 1 {
			return errors.New("it takes a number from 1 up")
		}
		terms.MaxAddresses = slices.Max(counts)
	default:
		if !isLabel(name) {
			err = errors.New("the service has no such property")
		}
	}
	return err
}

// setItems reads a set that comes as one value for each item, or as the standard
// prints it: {"EUR", "NLG"}.
func setItems(list []string) []string {
	var items []string
	for item := range strings.SplitSeq(strings.Join(list, ","), ",") {
		if item = strings.Trim(item, "{}\" \t\r\n"); item != "" {
			items = append(items, item)
		}
	}
	return items
}

// readEach never returns nil on success, which in an agreement would allow everything.
func readEach[T any](values []string, read func(string) (T, error)) ([]T, error) {
	items := []T{}
	for _, value := range values {
		item, err := read(value)
		if err != nil {
			return nil, err
		}
		items = append(items, item)
	}
	return items, nil
}

// readEnum reads a number or an IDL name.
func readEnum[T interface {
	~int32
	Valid() bool
}, P interface {
	*T
	encoding.TextUnmarshaler
}](text string) (v T, err error) {
	if n, notNumber := strconv.ParseInt(text, 10, 32); notNumber == nil {
		v = T(n)
	} else if err = P(&v).UnmarshalText([]byte(text)); err != nil {
		return v, err
	}
	if !v.Valid() {
		return v, fmt.Errorf("%.64q is not among its values", text)
	}
	return v, nil
}

// readOperations takes Interface.method or a bare method, and drops callbacks,
// which a Framework may list too.
func readOperations(values []string) []string {
	methods := []string{}
	for _, value := range values {
		name := value[strings.LastIndexByte(value, '.')+1:]
		if m, known := op.Lookup(name); !known || m.IsCall() {
			methods = append(methods, name)
		}
	}
	return methods
}

func (f *Framework) readHistory(terms *scf.Agreement, values []string) error {
	if len(values) != 2 {
		return errors.New("it takes two times, the earliest start and the latest stop")
	}
	var errs [2]error
	zone := f.service.Config().Zone
	terms.HistoryFrom, errs[0] = types.ParseTime(values[0], zone)
	terms.HistoryTo, errs[1] = types.ParseTime(values[1], zone)
	if errs[1] == nil && terms.HistoryTo.IsZero() {
		return errors.New("the latest stop must be after the year 1 began")
	}
	return errors.Join(errs[:]...)
}

// readRanges takes AddressRangeSet documents, or plain ranges such as +44770090*.
func (f *Framework) readRanges(values []string) ([]types.Range, error) {
	var addresses []types.TpAddress
	for _, value := range values {
		if !strings.HasPrefix(strings.TrimSpace(value), "<") {
			for _, item := range setItems([]string{value}) {
				addresses = append(addresses, types.NewTpAddress(item))
			}
			continue
		}
		more, err := readRangeSet(value)
		if err != nil {
			return nil, err
		}
		addresses = append(addresses, more...)
	}
	ranges := []types.Range{}
	for _, address := range addresses {
		r, err := address.Range(f.service.Config().CountryCode)
		if err != nil {
			return nil, err
		}
		ranges = append(ranges, r)
	}
	return ranges, nil
}

func readRangeSet(document string) (addresses []types.TpAddress, _ error) {
	var set struct {
		XMLName xml.Name                            `xml:"AddressRangeSet"`
		Ranges  []struct{ Plan, AddrString string } `xml:"AddressRange"`
	}
	decoder := xml.NewDecoder(strings.NewReader(document))
	// The protocol has decoded the text already, whatever its declaration says.
	decoder.CharsetReader = func(_ string, text io.Reader) (io.Reader, error) { return text, nil }
	if err := decoder.Decode(&set); err != nil {
		return nil, fmt.Errorf("reading the AddressRangeSet: %w", err)
	}
	for _, r := range set.Ranges {
		plan, err := readEnum[types.TpAddressPlan](strings.TrimSpace(r.Plan))
		if err != nil {
			return nil, err
		}
		addresses = append(addresses, types.TpAddress{Plan: plan, AddrString: strings.TrimSpace(r.AddrString)})
	}
	return addresses, nil
}
