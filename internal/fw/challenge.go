package fw

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/osa-am/parlay/framework"
	"github.com/osa-am/parlay/internal/fw/chap"
	"github.com/osa-am/parlay/internal/store"
	"github.com/osa-am/parlay/types"
)

const (
	challengeSize = 32
	// challengePause gives a client time to process the reply to its selection before it is
	// challenged. The client's next call ends the pause early.
	challengePause = 50 * time.Millisecond
)

// A verdict is the outcome of the Framework's challenge.
type verdict struct {
	refusal   error // an exception
	app       *framework.Application
	challenge chap.Challenge
	dialect   chap.Dialect
}

// challengeClient challenges the client, records the verdict and reports it to the client.
func (h *handshake) challengeClient(ctx context.Context, method authMethod) {
	select {
	case <-h.clientWaits:
	case <-time.After(challengePause):
	case <-ctx.Done():
	}
	h.verdict = h.verifyClient(ctx, method)
	close(h.decided)
	tell := h.client.AuthenticationSucceeded
	if h.verdict.refusal != nil {
		tell = h.client.AbortAuthentication
	}
	if err := tell(ctx); err != nil {
		h.log.Debug("a client did not take its verdict", "id", h.claimed.ID, "from", h.source, "error", err)
	}
}

func (h *handshake) verifyClient(ctx context.Context, method authMethod) (v verdict) {
	v.challenge = chap.NewChallenge(challengeSize)
	var answer []byte
	var err error
	switch method {
	case bySecret:
		answer, err = h.client.Challenge(ctx, v.challenge.Packet(frameworkID))
	case byEcho:
		answer, err = h.client.Authenticate(ctx, v.challenge.Value)
	}
	if err != nil {
		h.warn(fmt.Sprintf("its callback object did not answer: %.256v", err), "let the server reach the host and port in the client's references")
		// The cause stays in the log, or anyone could use the server to scan ports.
		return verdict{refusal: exception(types.P_ACCESS_DENIED, "the client's authentication object did not answer the challenge")}
	}
	if method == byEcho && !h.claimed.AnySignature && !bytes.Equal(answer, v.challenge.Value) {
		h.warn("under NULL encryption it did not echo the challenge", anySignatureFix(h.claimed.ID))
		return verdict{refusal: exception(types.P_ACCESS_DENIED, "under NULL encryption the answer is the challenge itself")}
	}
	// The answer is checked even if the handshake has been aborted meanwhile, so
	// that every guess is counted.
	v.app, err = h.Framework.Authenticate(context.WithoutCancel(ctx), h.claimed.ID, h.source, func(a *framework.Application) (right bool) {
		if method == bySecret {
			v.dialect, right = v.challenge.Verify(answer, a.Secret)
			return right
		}
		return mayUse(a, method, h.source)
	})
	if errors.Is(err, types.ErrUnauthorized) || errors.Is(err, types.ErrRateLimited) {
		v.refusal = exception(types.P_ACCESS_DENIED, "%v", err)
	} else if err != nil {
		// The store has failed, which says nothing about the client's secret.
		v.refusal = asException(store.ErrUnavailable)
	}
	return v
}
