package fw

import (
	"github.com/osa-am/parlay/internal/store"
)

// A resumable is the manager that an application with ResumesManager gets back when it
// signs again. It belongs to the service agreement that was signed last, and ends with it.
type resumable struct {
	ServiceToken string `json:"service_token"`
	// Name is the manager's, which it keeps from its first service agreement.
	Name           string `json:"name"`
	EncryptedToken []byte `json:"encrypted_token"`
}

// managerName returns the name of the manager of one of the session's service agreements.
func (r *accessRow) managerName(serviceToken string) string {
	if r.Resumable.ServiceToken == serviceToken {
		return r.Resumable.Name
	}
	return "agreement/" + serviceToken
}

// resumeManager moves the application's resumable manager to a new service agreement in own,
// the session's row, or adds one if there is none. It returns the manager's token.
func (s *accessSession) resumeManager(tx store.Tx, own *accessRow, serviceToken string, tokens tokenCipher) (string, error) {
	key, previous := s.findResumable(tx, own)
	if previous == nil {
		token, err := s.addManager(tx, own, serviceToken)
		own.Resumable = resumable{serviceToken, own.managerName(serviceToken), tokens.encrypt(token)}
		return token, err
	}
	moved := previous.Resumable
	token, err := tokens.decrypt(moved.EncryptedToken)
	if err != nil {
		return "", err
	}
	delete(previous.ServiceAgreements, moved.ServiceToken)
	previous.Resumable = resumable{}
	if previous != own {
		accessTable.Put(tx, key, *previous)
	}
	moved.ServiceToken = serviceToken
	own.Resumable = moved
	return token, nil
}

// findResumable returns the row that has the application's live resumable manager, or nil.
// It skips revoked sessions, because their references must stop working.
func (s *accessSession) findResumable(tx store.Tx, own *accessRow) (key string, _ *accessRow) {
	app, _ := s.load(tx, own.Application) // nil revokes every session
	for key, row := range accessTable.Scan(tx, own.Application+"/", "", 2*maxAccess) {
		if row.Resumable.Name == "" || row.revoked(app) != "" {
			continue
		}
		if _, live := s.service.Catalog().Delivered(tx, row.Application, row.Resumable.Name); !live {
			continue
		}
		if key == s.rowKey {
			return key, own
		}
		return key, &row
	}
	return "", nil
}
