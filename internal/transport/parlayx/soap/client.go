package soap

import (
	"bytes"
	"context"
	"fmt"
	"io"
	"net/http"
)

const (
	maxAnswer   = 64 << 10
	answerDepth = 32
)

// Post delivers a SOAP 1.1 envelope. Any 2xx answer that is not a fault accepts it, even an empty one.
// key is sent as the Idempotency-Key, and is the same for each attempt at one message.
func Post(ctx context.Context, client *http.Client, endpoint, key string, envelope []byte) error {
	request, err := http.NewRequestWithContext(ctx, http.MethodPost, endpoint, bytes.NewReader(envelope))
	if err != nil {
		return err
	}
	request.Header.Set("Content-Type", V11.contentType())
	request.Header.Set("Idempotency-Key", key)
	request.Header["SOAPAction"] = []string{`""`} // some servers know no other letter case
	response, err := client.Do(request)
	if err != nil {
		return err
	}
	defer response.Body.Close()

	// The status decides when the body is cut short or is not SOAP.
	body, _ := io.ReadAll(io.LimitReader(response.Body, maxAnswer))
	_, charset := contentType(response.Header.Get("Content-Type"))
	answer, _ := Parse(body, charset, answerDepth)
	if reason, isFault := answer.FaultReason(); isFault {
		return fmt.Errorf("the endpoint answered with the fault %.200q", reason)
	}
	if response.StatusCode/100 != 2 {
		return fmt.Errorf("the endpoint answered with HTTP status %d", response.StatusCode)
	}
	return nil
}
