package fw_test

import (
	"errors"
	"net/netip"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/osa-am/parlay/internal/am/staff"
	"github.com/osa-am/parlay/internal/fw"
	"github.com/osa-am/parlay/internal/gateway/gatewaytest"
	"github.com/osa-am/parlay/types"
)

func TestPasswords(t *testing.T) {
	t.Parallel()
	s, from := gatewaytest.Start(t), netip.IPv6Loopback()
	login, err := s.Framework.AddStaff(t.Context(), "Maria", fw.StaffChange{Role: staff.Agent, Password: "café con leche"})
	if err != nil || !strings.HasPrefix(login.PasswordHash, "$argon2id$") || login.Password != "" {
		t.Fatalf("added %+v, %v", login, err)
	}
	s.Restart()
	if m, err := s.Framework.SignIn(t.Context(), "maria", "cafe\u0301 con leche", from); err != nil || m.Name != "Maria" {
		t.Errorf("signed in as %+v, %v", m, err)
	}
	for _, wrong := range [][2]string{{"maria", "cafe con leche"}, {"maria", ""}, {"nobody", ""}, {"", ""}, {"\x00\xff", "x"}} {
		if m, err := s.Framework.SignIn(t.Context(), wrong[0], wrong[1], from); !errors.Is(err, types.ErrUnauthorized) || m.Role != "" {
			t.Errorf("%q signed in as %+v, %v", wrong, m, err)
		}
	}
	// She has no token, and so an empty hash.
	for _, token := range []string{"staff.Maria.", staff.NewToken("Maria"), "staff.."} {
		if m, err := s.Framework.AuthenticateStaff(t.Context(), s.Local.Token, token, from); !errors.Is(err, types.ErrUnauthorized) {
			t.Errorf("%q is the token of %+v, %v", token, m, err)
		}
	}
}

func TestPasswordGuessesAreCounted(t *testing.T) {
	t.Parallel()
	s := gatewaytest.Start(t)
	login, err := s.Framework.AddStaff(t.Context(), "maria", fw.StaffChange{Role: staff.Agent})
	if err != nil {
		t.Fatal(err)
	}
	signIn := func(password string, host byte) error {
		_, err := s.Framework.SignIn(t.Context(), "maria", password, netip.AddrFrom4([4]byte{192, 0, 2, host}))
		return err
	}
	var decided atomic.Int32
	var guesses sync.WaitGroup
	for range 14 {
		guesses.Go(func() {
			if errors.Is(signIn("a guess", 0), types.ErrUnauthorized) {
				decided.Add(1)
			}
		})
	}
	guesses.Wait()
	if err := signIn(login.Password, 0); decided.Load() != 10 || !errors.Is(err, types.ErrRateLimited) {
		t.Errorf("%d guesses were decided, and then the password got %v", decided.Load(), err)
	}
	if err := signIn(login.Password, 1); err != nil {
		t.Errorf("from another address: %v", err)
	}
	for host := range byte(20) {
		_ = signIn("a guess", host+1)
	}
	if err := signIn(login.Password, 99); !errors.Is(err, types.ErrRateLimited) {
		t.Errorf("after guesses from many addresses: %v", err)
	}
	s.Advance(time.Minute)
	if err := signIn(login.Password, 0); err != nil {
		t.Errorf("a minute later: %v", err)
	}
}
