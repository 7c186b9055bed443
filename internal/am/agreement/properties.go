package agreement

import (
	"encoding"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/osa-am/parlay/internal/wire/op"
	"github.com/osa-am/parlay/types"
)

// ParseProperties returns the limits that service properties stand for. The doc comment of
// scf.ParseProperties has the spellings that it accepts.
func ParseProperties(properties []types.TpServiceProperty, numbering types.Numbering, zone *time.Location) (types.Agreement, error) {
	var a types.Agreement
	seen := map[string]bool{}
	for _, p := range properties {
		name := p.ServicePropertyName
		if strings.HasPrefix(name, "P_SERVICE_") || strings.HasPrefix(name, "P_PRODUCT_") {
			continue
		}
		err := readProperty(&a, name, p.ServicePropertyValueList, numbering, zone)
		if err == nil && seen[name] {
			err = errors.New("it is given twice")
		}
		if err = errors.Join(err, a.Check()); err != nil {
			return types.Agreement{}, &types.Exception{
				Name: types.P_INVALID_PROPERTY, Reason: types.ErrInvalidArgument, ExtraInformation: fmt.Sprintf("%.64q: %v", name, err),
			}
		}
		seen[name] = true
	}
	return a, nil
}

func readProperty(a *types.Agreement, name string, list []string, numbering types.Numbering, zone *time.Location) (err error) {
	switch values := setItems(list); name {
	case "P_OPERATION_SET":
		a.Methods = readOperations(values)
	case "P_EVENT_TYPES":
		a.Events, err = readEach(values, readEnum[types.TpChargingEventName])
	case "P_ADDRESSPLAN":
		a.Plans, err = readEach(values, readEnum[types.TpAddressPlan])
	case "P_CURRENCY_ALLOWED":
		a.Currencies, err = readEach(values, types.ParseCurrency)
	case "P_NOTIFICATION_ADDRESS_RANGES":
		a.NotificationRanges, err = readRanges(list, numbering)
	case "P_HISTORY_ALLOWED":
		err = readHistory(a, values, zone)
	case "P_MAX_ADDRESSES_PER_QUERY":
		counts, err := readEach(values, strconv.Atoi)
		if err != nil || len(counts) == 0 || slices.Min(counts) < 1 {
			return errors.New("it takes a number from 1 up")
		}
		a.MaxAddresses = slices.Max(counts)
	default:
		err = errors.New("the service has no such property")
	}
	return err
}

// setItems reads a set that comes as one value for each item, or as the standard
// prints it: {"EUR", "NLG"}.
func setItems(list []string) []string {
	var items []string
	for item := range strings.SplitSeq(strings.Join(list, ","), ",") {
		item = strings.Trim(item, "{}\" \t\r\n")
		if item != "" {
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

func readHistory(a *types.Agreement, values []string, zone *time.Location) error {
	if len(values) != 2 {
		return errors.New("it takes two times, the earliest start and the latest stop")
	}
	var errs [2]error
	a.HistoryFrom, errs[0] = types.ParseTime(values[0], zone)
	a.HistoryTo, errs[1] = types.ParseTime(values[1], zone)
	if errs[1] == nil && a.HistoryTo.IsZero() {
		return errors.New("the latest stop must be after the year 1 began")
	}
	return errors.Join(errs[:]...)
}
