package console

import (
	"errors"
	"net/http"

	"github.com/osa-am/parlay/internal/am/staff"
	"github.com/osa-am/parlay/internal/fw"
	"github.com/osa-am/parlay/internal/netguard"
	"github.com/osa-am/parlay/types"
)

// profile is the page on which people replace their own password and token.
func (c *console) profile(w http.ResponseWriter, r *http.Request) error {
	var p page
	if r.FormValue("done") == "password" {
		p.Notice = "Your password is changed, and you are signed out everywhere else."
	}
	return c.showProfile(w, r, p)
}

func (c *console) showProfile(w http.ResponseWriter, r *http.Request, p page) error {
	p.Title = "Your login"
	c.render(w, r, "profile", p)
	return nil
}

func (c *console) changeProfile(w http.ResponseWriter, r *http.Request) error {
	change, action := fw.StaffChange{NewToken: true}, "new-token"
	if r.PostForm.Has("new") {
		change, action = fw.StaffChange{Password: r.PostFormValue("new")}, "new-password"
	}
	login, err := c.changeOwnLogin(r, change)
	c.logAction(r, action, err)
	switch {
	case isRefusal(err):
		return c.showProfile(w, r, c.refusal(r, err))
	case err != nil:
		return err
	case change.NewToken:
		return c.showProfile(w, r, page{Token: login.Token})
	}
	if err := c.startSignIn(w, r, login.Member); err != nil {
		return err
	}
	http.Redirect(w, r, "/you?done=password", http.StatusSeeOther)
	return nil
}

// changeOwnLogin asks for the password again, so that an unattended browser gives away no lasting access.
func (c *console) changeOwnLogin(r *http.Request, change fw.StaffChange) (fw.StaffLogin, error) {
	if !change.NewToken && (change.Password == "" || change.Password != r.PostFormValue("again")) {
		return fw.StaffLogin{}, types.ErrInvalidArgument.Errorf("type the same new password twice")
	}
	name := staff.FromContext(r.Context()).Name
	_, err := c.framework.SignIn(r.Context(), name, r.PostFormValue("password"), netguard.Source(r.RemoteAddr))
	if errors.Is(err, types.ErrUnauthorized) {
		return fw.StaffLogin{}, types.ErrUnauthorized.Errorf("that is not your present password")
	}
	if err != nil {
		return fw.StaffLogin{}, err
	}
	return c.framework.ChangeStaff(r.Context(), name, change)
}
