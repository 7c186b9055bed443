package console

import (
	"context"
	"crypto/hmac"
	"crypto/rand"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"net/http"
	"net/url"
	"strings"
	"time"

	"github.com/osa-am/parlay/internal/netguard"
	"github.com/osa-am/parlay/internal/store"
	"github.com/osa-am/parlay/types"
)

// Sign-ins are kept in the store, so they outlast a restart and are valid on every node.
const (
	signIns        store.Expiring[bool] = "console.sessions"
	signInLifetime                      = 12 * time.Hour
)

// csrfKey is the context key of the CSRF token, which every form must carry.
type csrfKey struct{}

// derive makes a sign-in's key in the store, or its CSRF token, from its cookie. Both
// depend on the admin token, so changing that signs everybody out.
func (c *console) derive(purpose, cookie string) string {
	mac := hmac.New(sha256.New, []byte(c.token))
	mac.Write([]byte(purpose + " " + cookie))
	return hex.EncodeToString(mac.Sum(nil))
}

// newCookie puts the port into the cookie's name, because browsers share cookies among a host's servers.
func newCookie(r *http.Request, value string) *http.Cookie {
	return &http.Cookie{
		Name: "parlay" + (&url.URL{Host: r.Host}).Port(), Value: value, Path: "/",
		HttpOnly: true, SameSite: http.SameSiteLaxMode, Secure: r.TLS != nil || r.Header.Get("X-Forwarded-Proto") == "https",
	}
}

func cookieOf(r *http.Request) string {
	if cookie, err := r.Cookie(newCookie(r, "").Name); err == nil {
		return cookie.Value
	}
	return ""
}

// withSignIn runs a command on the row of a cookie's sign-in.
func (c *console) withSignIn(r *http.Request, cookie string, run func(tx store.Tx, key string) bool) (bool, error) {
	key := c.derive("session", cookie)
	locks := func(f *store.LockSet) { f.Rows = append(f.Rows, signIns.Row(key)) }
	return store.Do(r.Context(), c.framework.Service().Writer(), locks, func(tx store.Tx) (bool, error) { return run(tx, key), nil })
}

// signedIn calls next only for a signed-in browser, and for a form only if it has the CSRF token.
func (c *console) signedIn(next handler) handler {
	return func(w http.ResponseWriter, r *http.Request) error {
		cookie := cookieOf(r)
		live, err := c.withSignIn(r, cookie, func(tx store.Tx, key string) bool {
			_, found := signIns.Get(tx, key, c.config.Now())
			return found
		})
		csrfToken := c.derive("form", cookie)
		switch posted := r.Method == http.MethodPost; {
		case err != nil:
			return err
		case !live && posted:
			c.render(w, r, http.StatusForbidden, "sign-in", page{
				Title: "Sign in", Problem: "You were signed out, so this form changed nothing.", Next: r.URL.RequestURI(),
			})
			return nil
		case !live:
			http.Redirect(w, r, "/sign-in?next="+url.QueryEscape(r.URL.RequestURI()), http.StatusSeeOther)
			return nil
		case posted && !hmac.Equal([]byte(r.PostFormValue("proof")), []byte(csrfToken)):
			return types.ErrUnauthorized.Errorf("this form is not from your present session, so it changed nothing; open its page again")
		}
		return next(w, r.WithContext(context.WithValue(r.Context(), csrfKey{}, csrfToken)))
	}
}

func (c *console) signInPage(w http.ResponseWriter, r *http.Request) error {
	c.render(w, r, http.StatusOK, "sign-in", page{Title: "Sign in", Next: r.FormValue("next")})
	return nil
}

func (c *console) signIn(w http.ResponseWriter, r *http.Request) error {
	from, next := netguard.Source(r.RemoteAddr), r.PostFormValue("next")
	if _, err := c.framework.AuthenticateStaff(r.Context(), c.token, strings.Trim(r.PostFormValue("token"), "\" \t"), from); err != nil {
		problem := c.explain(r, err)
		if errors.Is(err, types.ErrUnauthorized) {
			problem = "That is not the admin token."
		}
		c.render(w, r, statusOf(err), "sign-in", page{Title: "Sign in", Problem: problem, Next: next})
		return nil
	}
	cookie := rand.Text()
	_, err := c.withSignIn(r, cookie, func(tx store.Tx, key string) bool {
		signIns.Put(tx, key, true, c.config.Now().Add(signInLifetime))
		return true
	})
	if err != nil {
		return err
	}
	c.config.Log.Info("operator action", "action", "sign-in", "from", from, "outcome", "ok")
	http.SetCookie(w, newCookie(r, cookie))
	// Only the console's own pages are followed, so a link cannot lead elsewhere.
	if path, _, _ := strings.Cut(next, "?"); path != "/account" && path != "/accounts" {
		next = "/"
	}
	http.Redirect(w, r, next, http.StatusSeeOther)
	return nil
}

func (c *console) signOut(w http.ResponseWriter, r *http.Request) error {
	_, err := c.withSignIn(r, cookieOf(r), func(tx store.Tx, key string) bool {
		signIns.Delete(tx, key)
		return false
	})
	if err != nil {
		return err
	}
	gone := newCookie(r, "")
	gone.MaxAge = -1
	http.SetCookie(w, gone)
	http.Redirect(w, r, "/sign-in", http.StatusSeeOther)
	return nil
}
