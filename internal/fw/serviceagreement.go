package fw

import (
	"context"
	"crypto/rand"
	"fmt"
	"time"

	"github.com/osa-am/parlay/internal/am/catalog"
	"github.com/osa-am/parlay/internal/store"
	"github.com/osa-am/parlay/internal/wire/op"
	"github.com/osa-am/parlay/types"
)

const (
	// maxServiceAgreements bounds a session's service agreements, and separately its unsigned tokens.
	maxServiceAgreements = 64
	// maxAlgorithmName bounds the name of a signing algorithm, which is stored.
	maxAlgorithmName = 128
	tokenLifetime    = 5 * time.Minute
)

// An unsignedToken is a service token that the two sides have not both signed yet.
type unsignedToken struct {
	rowKey  string // of its access session
	expires time.Time
	// asked is set, under the access server's lock, when the application is asked to sign.
	asked    bool
	answered chan struct{} // closed once refusal is set
	refusal  error
}

// signing implements IpServiceAgreementManagement.
//
// The only algorithm is NULL, whose signatures mean nothing. So the Framework reads no
// signature, here or in IpAccess, and its own are empty. An application with AnySignature
// may call that by any other name.
type signing struct{ *accessSession }

func (s *accessSession) warnOfSigning(reason, fix string) {
	s.log.Warn("signing refused", "application", s.row.Application, "from", s.row.Source, "reason", reason, "fix", fix)
}

func (s *accessSession) warnOfAlgorithm(asked string) {
	s.warnOfSigning(fmt.Sprintf("it asks for the algorithm %.128q", asked), "switch the client to NULL signing, or "+anySignatureFix(s.row.Application))
}

func anySignatureFix(id string) string { return "parlay app set " + id + " --any-signature" }

func (s signing) SelectService(_ context.Context, id string) (string, error) {
	if id != serviceID {
		return "", errNoService(id)
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	open := 0
	for _, t := range s.unsigned {
		if t.rowKey == s.rowKey {
			open++
		}
	}
	if open >= maxServiceAgreements {
		return "", commonException(types.P_RESOURCES_UNAVAILABLE, "%d service tokens are unsigned; each lasts %s", open, tokenLifetime)
	}
	token := rand.Text()
	s.unsigned[token] = &unsignedToken{rowKey: s.rowKey, expires: s.now().Add(tokenLifetime), answered: make(chan struct{})}
	return token, nil
}

// withToken calls use, under the access server's lock, if the token is valid in this session.
func (s signing) withToken(token string, use func(*unsignedToken) error) error {
	s.mu.Lock()
	defer s.mu.Unlock()
	t := s.unsigned[token]
	if t == nil || t.rowKey != s.rowKey || s.now().After(t.expires) {
		return exception(types.P_INVALID_SERVICE_TOKEN, "the token is unknown, spent or expired; selectService gives another")
	}
	return use(t)
}

func (s signing) InitiateSignServiceAgreement(ctx context.Context, token string) error {
	return s.withToken(token, func(t *unsignedToken) error {
		if t.asked {
			return commonException(types.P_INVALID_STATE, "the application has been asked to sign already")
		}
		t.asked = true
		s.afterReply(ctx, func() {
			defer close(t.answered)
			text := fmt.Sprintf("%s may use %s within the limits that its operator sets.", s.row.Application, serviceType)
			_, t.refusal = s.remote(s.row.Obtained[signingName]).Agreements.SignServiceAgreement(s.running, token, text, s.row.algorithm())
			if t.refusal != nil {
				s.warnOfSigning(fmt.Sprintf("its signServiceAgreement callback failed: %.256v", t.refusal),
					"let the server reach the client's references, and have the client sign with "+s.row.algorithm())
			}
		})
		return nil
	})
}

// SignServiceAgreement takes any text, because with NULL signing the text binds
// nobody, and clients bring their own.
func (s signing) SignServiceAgreement(ctx context.Context, token, _, algorithm string) (signed TpSignatureAndServiceMgr, _ error) {
	if !isNull(algorithm) && !s.app.AnySignature {
		s.warnOfAlgorithm(algorithm)
		return signed, exception(types.P_INVALID_SIGNING_ALGORITHM, "only NULL signing is served")
	}
	if err := s.spendToken(ctx, token); err != nil {
		return signed, err
	}
	manager, err := s.grantManager(ctx, token)
	if err == nil {
		signed.ServiceMgrInterface = s.transport.ReferToManager(ctx, manager)
	}
	return signed, err
}

// grantManager stores a signed service agreement, and returns its manager's token.
func (s signing) grantManager(ctx context.Context, serviceToken string) (manager string, err error) {
	var tokens tokenCipher
	if s.app.ResumesManager {
		tokens, err = s.tokenCipher(ctx)
		if err != nil {
			return "", asException(err)
		}
	}
	err = s.update(ctx, withManagers, func(tx store.Tx, row *accessRow) (err error) {
		if len(row.ServiceAgreements) >= maxServiceAgreements {
			return exception(types.P_SERVICE_ACCESS_DENIED, "the session has %d agreements, which is the limit; end some", maxServiceAgreements)
		}
		if row.ServiceAgreements == nil {
			row.ServiceAgreements = map[string]op.Ref{}
		}
		row.ServiceAgreements[serviceToken] = s.row.Obtained[signingName]
		if s.app.ResumesManager {
			manager, err = s.resumeManager(tx, row, serviceToken, tokens)
		} else {
			manager, err = s.addManager(tx, row, serviceToken)
		}
		return err
	})
	if err != nil {
		return "", err
	}
	return manager, nil
}

func (s *accessSession) addManager(tx store.Tx, row *accessRow, serviceToken string) (token string, err error) {
	spec := catalog.ManagerSpec{Application: row.Application, Transport: s.settings.Transport, Name: row.managerName(serviceToken)}
	_, token, err = s.service.Catalog().AddManager(tx, spec)
	return token, err
}

// spendToken uses the token up. It waits for the application's signature, which may still be on its way
// when the application asks for the Framework's.
func (s signing) spendToken(ctx context.Context, token string) error {
	var spent *unsignedToken
	err := s.withToken(token, func(t *unsignedToken) error {
		if !t.asked {
			return commonException(types.P_INVALID_STATE, "the application signs first; call initiateSignServiceAgreement")
		}
		spent = t
		delete(s.unsigned, token)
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
	case <-s.running.Done():
		err = s.running.Err()
	}
	if err != nil {
		return exception(types.P_SERVICE_ACCESS_DENIED, "the application has not signed: %.256v", err)
	}
	return nil
}

func (s signing) TerminateServiceAgreement(ctx context.Context, token, _ string, _ []byte) error {
	var undelivered uint64
	err := s.update(ctx, withManagers, func(tx store.Tx, row *accessRow) error {
		if _, signed := row.ServiceAgreements[token]; !signed {
			return exception(types.P_INVALID_SERVICE_TOKEN, "the session has no agreement with that token")
		}
		delete(row.ServiceAgreements, token)
		undelivered = s.service.Catalog().RemoveManager(tx, row.Application, row.managerName(token))
		return nil
	})
	if err == nil {
		s.log.Info("agreement ended", "application", s.row.Application, "undelivered", undelivered)
	}
	return err
}
