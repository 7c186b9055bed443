package types

import (
	"sort"
	"strings"
)

// currencies lists the codes of clause 11.1.7 and of today's ISO 4217 in order,
// four bytes apart.
const currencies = `
ADP AED AFA AFN ALL AMD ANG AOA AON AOR ARS ATS AUD AWG AZM AZN BAM BBD BDT BEF BGL BGN BHD BIF
BMD BND BOB BOV BRL BSD BTN BWP BYB BYN BZD CAD CDF CHE CHF CHW CLF CLP CNY COP COU CRC CUC CUP
CVE CYP CZK DEM DJF DKK DOP DZD ECS ECV EEK EGP ERN ESP ETB EUR FIM FJD FKP FRF GBP GEL GHC GHS
GIP GMD GNF GRD GTQ GWP GYD HKD HNL HRK HTG HUF IDR IEP ILS INR IQD IRR ISK ITL JMD JOD JPY KES
KGS KHR KMF KPW KRW KWD KYD KZT LAK LBP LKR LRD LSL LTL LUF LVL LYD MAD MDL MGA MGF MKD MMK MNT
MOP MRO MRU MTL MUR MVR MWK MXN MXV MYR MZM MZN NAD NGN NIO NLG NOK NPR NZD OMR PAB PEN PGK PHP
PKR PLN PTE PYG QAR ROL RON RSD RUB RUR RWF SAR SBD SCR SDD SDG SEK SGD SHP SIT SKK SLE SLL SOS
SRD SRG SSP STD STN SVC SYP SZL THB TJR TJS TMM TMT TND TOP TPE TRL TRY TTD TWD TZS UAH UGX USD
USN USS UYI UYU UYW UZS VEB VED VES VND VUV WST XAD XAF XAG XAU XBA XBB XBC XBD XCD XCG XDR XFO
XFU XOF XPD XPF XPT XSU XTS XUA XXX YER YUM ZAL ZAR ZMK ZMW ZRN ZWD ZWG ZWL
`

// ParseCurrency returns the ISO 4217 code that text spells, in any letter case.
// Withdrawn codes that the standard lists, such as NLG, count too.
// It fails with [ErrInvalidCurrency].
func ParseCurrency(text string) (string, error) {
	code := strings.ToUpper(strings.TrimSpace(text))
	at := func(i int) string { return currencies[4*i+1 : 4*i+4] }
	i, found := sort.Find(len(currencies)/4, func(i int) int { return strings.Compare(code, at(i)) })
	if !found {
		return "", ErrInvalidCurrency.Errorf("%s is not an ISO 4217 currency code such as EUR", quote(text))
	}
	return at(i), nil
}

// Currencies lists the codes that [ParseCurrency] accepts.
func Currencies() []string { return strings.Fields(currencies) }
