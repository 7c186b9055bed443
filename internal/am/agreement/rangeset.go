package agreement

import (
	"encoding/xml"
	"fmt"
	"io"
	"strings"

	"github.com/osa-am/parlay/types"
)

// readRanges takes AddressRangeSet documents, or plain ranges such as +44770090*.
func readRanges(values []string, numbering types.Numbering) ([]types.Range, error) {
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
		r, err := numbering.Range(address)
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
