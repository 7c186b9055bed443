package fw

import (
	"context"
	"crypto/rand"
	"fmt"
	"time"

	"github.com/osa-am/parlay/internal/am"
	"github.com/osa-am/parlay/internal/store"
	"github.com/osa-am/parlay/internal/wire/op"
	"github.com/osa-am/parlay/types"
)

const (
	// maxAgreements bounds a session's agreements, and likewise its offers.
	maxAgreements = 64
	offerLifetime = 5 * time.Minute
)

// An offer is a service token whose agreement is not yet signed by both sides.
type offer struct {
	session string // the row's key
	expires time.Time
	// asked is set, under the entrance's lock, when the application is asked to sign.
	asked    bool
	answered chan struct{} // closed once refusal is set
	refusal  error
}

// agreementName names the manager of an agreement.
func agreementName(token string) string { return "agreement/" + token }

// signing is IpServiceAgreementManagement.
type signing struct{ *session }

func (s signing) SelectService(_ context.Context, id string) (string, error) {
	if id != serviceID {
		return "", exception(types.P_INVALID_SERVICE_ID, "%.64q is not a service; discovery gives %s", id, serviceID)
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	open := 0
	for _, o := range s.offers {
		if o.session == s.rowKey {
			open++
		}
	}
	if open >= maxAgreements {
		return "", commonException(types.P_RESOURCES_UNAVAILABLE, "%d service tokens are unsigned; each lasts %s", open, offerLifetime)
	}
	token := rand.Text()
	s.offers[token] = &offer{session: s.rowKey, expires: s.now().Add(offerLifetime), answered: make(chan struct{})}
	return token, nil
}

// withOffer calls use, under the entrance's lock, if the session holds the token.
func (s signing) withOffer(token string, use func(*offer) error) error {
	s.mu.Lock()
	defer s.mu.Unlock()
	o := s.offers[token]
	if o == nil || o.session != s.rowKey || s.now().After(o.expires) {
		return exception(types.P_INVALID_SERVICE_TOKEN, "the token is unknown, spent or expired; selectService gives another")
	}
	return use(o)
}

func (s signing) InitiateSignServiceAgreement(ctx context.Context, token string) error {
	return s.withOffer(token, func(o *offer) error {
		if o.asked {
			return commonException(types.P_INVALID_STATE, "the application has been asked to sign already")
		}
		o.asked = true
		s.afterReply(ctx, func() {
			defer close(o.answered)
			text := fmt.Sprintf("%s may use %s within the limits that its operator sets.", s.row.Application, serviceType)
			signature, err := s.remote(s.row.Obtained[signingName]).Agreements.SignServiceAgreement(s.life, token, text, s.row.algorithm())
			o.refusal = err
			if err == nil {
				o.refusal = checkSignature(signature)
			}
		})
		return nil
	})
}

// SignServiceAgreement takes any text, because with NULL signing the text binds
// nobody, and clients bring their own.
func (s signing) SignServiceAgreement(ctx context.Context, token, _, algorithm string) (signed TpSignatureAndServiceMgr, _ error) {
	if !isNull(algorithm) {
		return signed, exception(types.P_INVALID_SIGNING_ALGORITHM, "only NULL signing is served")
	}
	if err := s.spendOffer(ctx, token); err != nil {
		return signed, err
	}
	var manager string
	err := s.amend(ctx, withManagers, func(tx store.Tx, row *accessRow) (err error) {
		if len(row.Agreements) >= maxAgreements {
			return exception(types.P_SERVICE_ACCESS_DENIED, "the session has %d agreements, which is the limit; end some", maxAgreements)
		}
		if row.Agreements == nil {
			row.Agreements = map[string]op.Ref{}
		}
		row.Agreements[token] = s.row.Obtained[signingName]
		spec := am.ManagerSpec{Application: row.Application, Carrier: s.settings.Carrier, Name: agreementName(token)}
		manager, err = s.service.AddManager(tx, spec)
		return err
	})
	if err == nil {
		signed.ServiceMgrInterface = s.transport.ReferToManager(ctx, manager)
	}
	return signed, err
}

// spendOffer waits for the application's signature, which may still be on its way
// when the application asks for the Framework's.
func (s signing) spendOffer(ctx context.Context, token string) error {
	var spent *offer
	err := s.withOffer(token, func(o *offer) error {
		if !o.asked {
			return commonException(types.P_INVALID_STATE, "the application signs first; call initiateSignServiceAgreement")
		}
		spent = o
		delete(s.offers, token)
		return nil
	})
	if err != nil {
		return err
	}
	select {
	case <-spent.answered:
		err = spent.refusal
	case <-ctx.Done():
		err = ctx.Err()
	case <-s.life.Done():
		err = s.life.Err()
	}
	if err != nil {
		return exception(types.P_SERVICE_ACCESS_DENIED, "the application has not signed: %.256v", err)
	}
	return nil
}

func (s signing) TerminateServiceAgreement(ctx context.Context, token, _ string, signature []byte) error {
	if err := checkSignature(signature); err != nil {
		return err
	}
	var undelivered uint64
	err := s.amend(ctx, withManagers, func(tx store.Tx, row *accessRow) error {
		if _, signed := row.Agreements[token]; !signed {
			return exception(types.P_INVALID_SERVICE_TOKEN, "the session has no agreement with that token")
		}
		delete(row.Agreements, token)
		undelivered = s.service.RemoveManager(tx, row.Application, agreementName(token))
		return nil
	})
	if err == nil {
		s.log.Info("agreement ended", "application", s.row.Application, "undelivered", undelivered)
	}
	return err
}
