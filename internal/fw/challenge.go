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
	// challengePause lets a client take in the reply to its choice before it is
	// challenged unprompted. A client that calls again cuts it short.
	challengePause = 50 * time.Millisecond
)

// A verdict is the outcome of the Framework's challenge.
type verdict struct {
	refusal   error // an exception
	app       *framework.Application
	challenge chap.Challenge
	dialect   chap.Dialect
}

// challengeClient reaches the handshake's verdict and tells the client.
func (h *handshake) challengeClient(ctx context.Context, p proof) {
	select {
	case <-h.hurried:
	case <-time.After(challengePause):
	case <-ctx.Done():
	}
	h.verdict = h.judge(ctx, p)
	close(h.judged)
	tell := h.client.AuthenticationSucceeded
	if h.verdict.refusal != nil {
		tell = h.client.AbortAuthentication
	}
	if err := tell(ctx); err != nil {
		h.log.Debug("a client did not take its verdict", "id", h.id, "from", h.source, "error", err)
	}
}

func (h *handshake) judge(ctx context.Context, p proof) (v verdict) {
	v.challenge = chap.NewChallenge(challengeSize)
	var answer []byte
	var err error
	switch p {
	case bySecret:
		answer, err = h.client.Challenge(ctx, v.challenge.Packet(frameworkID))
	case byEcho:
		answer, err = h.client.Authenticate(ctx, v.challenge.Value)
	}
	if err != nil {
		h.log.Warn("login refused", "id", h.id, "from", h.source, "reason", fmt.Sprintf("its callback object did not answer: %.256v", err))
		// The cause stays in the log, or the server would report on ports for strangers.
		return verdict{refusal: exception(types.P_ACCESS_DENIED, "the client's authentication object did not answer the challenge")}
	}
	// The answer is judged even if the handshake has been given up meanwhile, so
	// that every guess is counted.
	v.app, err = h.Framework.Authenticate(context.WithoutCancel(ctx), h.id, h.source, func(a *framework.Application) (right bool) {
		if p == bySecret {
			v.dialect, right = v.challenge.Verify(answer, a.Secret)
			return right
		}
		return mayUse(a, p, h.source) && (p == byAddress || bytes.Equal(answer, v.challenge.Value))
	})
	if errors.Is(err, types.ErrUnauthorized) || errors.Is(err, types.ErrRateLimited) {
		v.refusal = exception(types.P_ACCESS_DENIED, "%v", err)
	} else if err != nil {
		// The store has failed, which says nothing about the client's secret.
		v.refusal = asException(store.ErrUnavailable)
	}
	return v
}
