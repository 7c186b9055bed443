package console

import (
	"bytes"
	"cmp"
	"crypto/rand"
	"html/template"
	"io"
	"io/fs"
	"mime"
	"net/http"
	"net/url"
	"path"
	"strconv"
	"strings"
	"time"

	"github.com/osa-am/parlay/internal/am/staff"
	"github.com/osa-am/parlay/internal/ledger"
	"github.com/osa-am/parlay/internal/netguard"
	"github.com/osa-am/parlay/types"
)

// A page is what the templates are given.
type page struct {
	Title string
	// Status is that of the response; 0 is OK.
	Status          int
	Notice, Problem string

	// render fills these in. You has no role, and CSRFToken is empty, before signing in.
	You       staff.Member
	CSRFToken string
	// Key makes this page's form apply once.
	Key string
	// Path and URL are the request's, and Typed has the values of its form.
	Path, URL string
	Typed     url.Values

	// Each page sets the views that it shows.
	SignIn   *signInView
	Money    *moneyView
	Overview *overview
	Search   *search
	Account  *accountView
	Action   *actionView
	Confirm  *confirmation
	Voucher  *ledger.Voucher
	// Token is a person's new token.
	Token string
}

// May reports whether to offer what needs a role. The route checks it again.
func (p page) May(role staff.Role) bool { return p.You.Permit(role) == nil }

func (c *console) parsePages() map[string]*template.Template {
	layout := template.Must(template.New("layout.html").Funcs(template.FuncMap{
		"when":        func(t time.Time) string { return t.In(c.service.Zone).Format("2 Jan 2006 15:04:05") },
		"validity":    c.validity,
		"expired":     c.expired,
		"now":         c.service.Now,
		"zone":        c.service.Zone.String,
		"money":       func(a types.Amount) string { return grouped(a.String()) },
		"decimals":    func(n int, f float64) string { return grouped(strconv.FormatFloat(f, 'f', n, 64)) },
		"signed":      signed,
		"count":       count,
		"capital":     capital,
		"kinds":       ledger.Kinds,
		"kindName":    kindName,
		"what":        what,
		"referenceOf": referenceOf,
		"accountName": accountName,
		"closed":      ledger.IsClosed,
	}).ParseFS(files, "templates/layout.html"))
	names, _ := fs.Glob(files, "templates/*.html") // the pattern is well formed
	pages := make(map[string]*template.Template)
	for _, name := range names {
		pages[strings.TrimSuffix(path.Base(name), ".html")] = template.Must(template.Must(layout.Clone()).ParseFS(files, name))
	}
	return pages
}

func (c *console) render(w http.ResponseWriter, r *http.Request, name string, p page) {
	_ = r.ParseForm() // what cannot be read is not shown again
	p.You, p.Key = staff.FromContext(r.Context()), rand.Text()
	p.CSRFToken, _ = r.Context().Value(csrfKey{}).(string)
	p.Path, p.URL, p.Typed = r.URL.Path, r.URL.RequestURI(), r.PostForm
	var html bytes.Buffer
	if err := c.pages[name].Execute(&html, p); err != nil {
		c.service.Log.Error("a console page failed", "page", name, "error", err)
		http.Error(w, "the page could not be made; the log says why", http.StatusInternalServerError)
		return
	}
	w.Header().Set("Content-Type", "text/html; charset=utf-8")
	w.WriteHeader(cmp.Or(p.Status, http.StatusOK))
	_, _ = html.WriteTo(w) // it fails only if the browser has gone
}

// download answers with a CSV file. If write fails before its first byte, the error can still be shown as a page.
func (c *console) download(w http.ResponseWriter, r *http.Request, name string, write func(io.Writer) error) error {
	w.Header().Set("Content-Type", "text/csv; charset=utf-8")
	w.Header().Set("Content-Disposition", mime.FormatMediaType("attachment", map[string]string{"filename": name}))
	err := netguard.Stream(w, r, c.service.Log, write)
	if err != nil {
		w.Header().Del("Content-Disposition")
	}
	return err
}
