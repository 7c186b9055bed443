package main

import (
	"bytes"
	"crypto/tls"
	"crypto/x509"
	"encoding/pem"
	"fmt"
	"os"
)

type trustFlag struct {
	CA string `env:"PARLAY_CA" placeholder:"FILE" group:"Remote server" help:"Trust the certificates in this PEM file."`
}

func (f *trustFlag) trusted() (*tls.Config, error) {
	if f.CA == "" {
		return nil, nil
	}
	content, err := os.ReadFile(f.CA)
	if err != nil {
		return nil, fmt.Errorf("--ca: %w", err)
	}
	roots := x509.NewCertPool()
	if !roots.AppendCertsFromPEM(content) {
		return nil, fmt.Errorf("--ca: %s holds no PEM certificate", f.CA)
	}
	return &tls.Config{RootCAs: roots}, nil
}

// pinned trusts exactly the certificate in a file. The local server is reached by an
// IP address, which its certificate seldom names.
func pinned(path string) (*tls.Config, error) {
	if path == "" {
		return nil, nil
	}
	rest, err := os.ReadFile(path)
	if err != nil {
		return nil, fmt.Errorf("reading the server's certificate: %w", err)
	}
	block, rest := pem.Decode(rest)
	for block != nil && block.Type != "CERTIFICATE" {
		block, rest = pem.Decode(rest)
	}
	return &tls.Config{InsecureSkipVerify: true, VerifyConnection: func(state tls.ConnectionState) error {
		if block == nil || !bytes.Equal(state.PeerCertificates[0].Raw, block.Bytes) {
			return fmt.Errorf("the server's certificate is not the one in %s", path)
		}
		return nil
	}}, nil
}
