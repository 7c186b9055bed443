package importer

import (
	"fmt"
	"strings"
	"testing"
)

func BenchmarkImport100kAccounts(b *testing.B) {
	var file strings.Builder
	file.WriteString("Name;MSISDN;Currency;Balance;Expiry;Status\n")
	for i := range 100_000 {
		fmt.Fprintf(&file, "Name;+999%09d;EUR;%d,%02d;%02d.%02d.2028;active\n", i*7919%100_000, i%500, i%100, 1+i%28, 1+i%12)
	}
	for b.Loop() {
		if _, err := items(ReadAccounts, file.String(), Options{}); err != nil {
			b.Fatal(err)
		}
	}
}
