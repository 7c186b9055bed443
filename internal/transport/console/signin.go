package console

import (
	"context"
	"crypto/hmac"
	"crypto/rand"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"errors"
	"net/http"
	"net/url"
	"slices"
	"strings"
	"time"

	"github.com/osa-am/parlay/internal/am/staff"
	"github.com/osa-am/parlay/internal/netguard"
	"github.com/osa-am/parlay/internal/store"
	"github.com/osa-am/parlay/types"
)

// Sign-ins are kept in the store, so they outlast a restart and are valid on every node.
const (
	signIns        store.Expiring[signIn] = "console.sessions"
	signInLifetime                        = 12 * time.Hour
)

// A signIn names a member of staff, or nobody if it was made with the admin token.
type signIn struct {
	Name string `json:"name,omitempty"`
	// Password is derived from the hash of the password, so the sign-in ends when that changes.
	Password string `json:"password,omitempty"`
}

// UnmarshalJSON also reads true, which is a sign-in in a store of format 1.
func (in *signIn) UnmarshalJSON(data []byte) error {
	if string(data) == "true" {
		return nil
	}
	type fields signIn
	return json.Unmarshal(data, (*fields)(in))
}

// csrfKey is the context key of the CSRF token, which every form must carry.
type csrfKey struct{}

// derive makes a sign-in's key in the store, or its CSRF token, from its cookie. Both
// depend on the admin token, so changing that signs everybody out.
func (c *console) derive(purpose, secret string) string {
	mac := hmac.New(sha256.New, []byte(c.config.Token))
	mac.Write([]byte(purpose + " " + secret))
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
func (c *console) withSignIn(r *http.Request, cookie string, run func(tx store.Tx, key string)) error {
	key := c.derive("session", cookie)
	locks := func(locks *store.LockSet) { locks.Rows = append(locks.Rows, signIns.Row(key)) }
	_, err := store.Do(r.Context(), c.framework.Service().Writer(), locks, func(tx store.Tx) (struct{}, error) {
		run(tx, key)
		return struct{}{}, nil
	})
	return err
}

// memberOf returns who is signed in under a key, as their login is now. It has no role if nobody is.
func (c *console) memberOf(tx store.Tx, key string) staff.Member {
	in, live := signIns.Get(tx, key, c.service.Now())
	if !live {
		return staff.Member{}
	}
	if in.Name == "" {
		return staff.Member{Role: staff.Admin}
	}
	m, found := staff.Get(tx, in.Name)
	if !found || in.Password != c.derive("password", m.PasswordHash) {
		return staff.Member{}
	}
	return m
}

// signedIn calls next only for a signed-in browser, and for a form only if it has the CSRF
// token. The request's context then says who is signed in.
func (c *console) signedIn(next http.Handler) handler {
	return func(w http.ResponseWriter, r *http.Request) error {
		cookie := cookieOf(r)
		var member staff.Member
		err := c.withSignIn(r, cookie, func(tx store.Tx, key string) { member = c.memberOf(tx, key) })
		if err != nil {
			return err
		}
		if member.Role == "" {
			return c.askToSignIn(w, r)
		}
		csrfToken := c.derive("form", cookie)
		if err := checkForm(r, csrfToken); err != nil {
			return err
		}
		ctx := context.WithValue(staff.NewContext(r.Context(), member), csrfKey{}, csrfToken)
		next.ServeHTTP(w, r.WithContext(ctx))
		return nil
	}
}

// askToSignIn answers a browser that is not signed in.
func (c *console) askToSignIn(w http.ResponseWriter, r *http.Request) error {
	if r.Method != http.MethodPost {
		http.Redirect(w, r, "/sign-in?next="+url.QueryEscape(r.URL.RequestURI()), http.StatusSeeOther)
		return nil
	}
	problem := "You were signed out, so this form changed nothing."
	// A new password ends the sign-in that the second click of a double click still has.
	if r.PostFormValue("new") != "" {
		problem = "You were signed out. If you sent this form twice, your password has changed: sign in with the new one."
	}
	return c.showSignIn(w, r, r.URL.RequestURI(), page{Status: http.StatusForbidden, Problem: problem})
}

// checkForm refuses a POST whose form cannot be read, or lacks the CSRF token.
func checkForm(r *http.Request, csrfToken string) error {
	switch {
	case r.Method != http.MethodPost:
		return nil
	case r.ParseForm() != nil:
		return types.ErrInvalidArgument.Errorf("the form is too long or is damaged, so it changed nothing")
	case !hmac.Equal([]byte(r.PostFormValue("proof")), []byte(csrfToken)):
		return types.ErrUnauthorized.Errorf("this form is not from your present sign-in, so it changed nothing; open its page again")
	}
	return nil
}

type signInView struct {
	// Next is where signing in leads.
	Next string
	// WithToken asks for the admin token instead of a name and a password.
	WithToken, HasStaff bool
}

func (c *console) signInPage(w http.ResponseWriter, r *http.Request) error {
	return c.showSignIn(w, r, r.FormValue("next"), page{})
}

func (c *console) showSignIn(w http.ResponseWriter, r *http.Request, next string, p page) error {
	members, err := c.framework.Staff(r.Context())
	if err != nil {
		return err
	}
	p.Title = "Sign in"
	p.SignIn = &signInView{Next: next, HasStaff: len(members) > 0, WithToken: len(members) == 0 || r.Form.Has("token")}
	c.render(w, r, "sign-in", p)
	return nil
}

func (c *console) signIn(w http.ResponseWriter, r *http.Request) error {
	next := r.PostFormValue("next")
	member, err := c.authenticate(r)
	if err != nil {
		return c.showSignIn(w, r, next, page{Status: statusOf(err), Problem: c.explain(r, err)})
	}
	if err := c.startSignIn(w, r, member); err != nil {
		return err
	}
	c.logAction(r.WithContext(staff.NewContext(r.Context(), member)), "sign-in", nil)
	// Only the console's own pages are followed, so a link cannot lead elsewhere.
	path, _, _ := strings.Cut(next, "?")
	if !slices.ContainsFunc(c.routes(), func(own route) bool { return strings.TrimSuffix(own.pattern, "{$}") == "GET "+path }) {
		next = "/"
	}
	http.Redirect(w, r, next, http.StatusSeeOther)
	return nil
}

func (c *console) authenticate(r *http.Request) (staff.Member, error) {
	from := netguard.Source(r.RemoteAddr)
	if !r.PostForm.Has("token") {
		return c.framework.SignIn(r.Context(), strings.TrimSpace(r.PostFormValue("name")), r.PostFormValue("password"), from)
	}
	member, err := c.framework.AuthenticateStaff(r.Context(), c.config.Token, strings.Trim(r.PostFormValue("token"), "\" \t"), from)
	// A person's token is refused, because the sign-in would outlast its removal.
	if errors.Is(err, types.ErrUnauthorized) || member.Name != "" {
		return staff.Member{}, types.ErrUnauthorized.Errorf("that is not the admin token")
	}
	return member, err
}

func (c *console) startSignIn(w http.ResponseWriter, r *http.Request, m staff.Member) error {
	cookie := rand.Text()
	err := c.withSignIn(r, cookie, func(tx store.Tx, key string) {
		signIns.Put(tx, key, signIn{m.Name, c.derive("password", m.PasswordHash)}, c.service.Now().Add(signInLifetime))
	})
	if err == nil {
		http.SetCookie(w, newCookie(r, cookie))
	}
	return err
}

func (c *console) signOut(w http.ResponseWriter, r *http.Request) error {
	if err := c.withSignIn(r, cookieOf(r), signIns.Delete); err != nil {
		return err
	}
	gone := newCookie(r, "")
	gone.MaxAge = -1
	http.SetCookie(w, gone)
	http.Redirect(w, r, "/sign-in", http.StatusSeeOther)
	return nil
}
