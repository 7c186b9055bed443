package reliability

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"sync"
	"sync/atomic"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/osa-am/parlay/app"
	"github.com/osa-am/parlay/types"
)

// The child is an application that can be killed: this test program, run again. It
// follows the recipe in package app for surviving its own restart. Its parent is its
// database, and a write to its standard output is a commit.
const childVariable = "PROOF_CHILD"

// A childState is what the child has saved.
type childState struct {
	URL, Token string
	Handled    uint64
	Done       map[string]bool
}

// A childCommit saves one callback: a change's outcome, or else a notification.
type childCommit struct {
	Sequence   uint64
	Name, Left string
	Notice     notice
}

type childHandler struct {
	app.NopHandler
	out  *json.Encoder
	done sync.Map
}

func (h *childHandler) UpdateBalanceRes(ctx context.Context, _ int32, b types.TpBalance) error {
	left, err := b.BalanceInfo.Amount()
	h.done.Store(b.BalanceInfo.AdditionalInfo, true)
	return errors.Join(err, h.out.Encode(childCommit{Sequence: app.DeliveryOf(ctx).Sequence, Name: b.BalanceInfo.AdditionalInfo, Left: left.Decimal().String()}))
}

func (h *childHandler) ReportNotification(ctx context.Context, info types.TpChargingEventInfo, _ int32) error {
	event, err := app.ParseEvent(info)
	return errors.Join(err, h.out.Encode(childCommit{Sequence: app.DeliveryOf(ctx).Sequence, Notice: noticeOf(event)}))
}

// runChild works through the orders that are not done, until its input ends.
func runChild(in io.Reader, out io.Writer) error {
	var state childState
	if err := json.NewDecoder(in).Decode(&state); err != nil {
		return err
	}
	var stopping atomic.Bool
	go func() {
		_, _ = io.Copy(io.Discard, in) // an error is an end too
		stopping.Store(true)
		time.AfterFunc(patience, func() { os.Exit(1) })
	}()
	ctx, handler, config := context.Background(), &childHandler{out: json.NewEncoder(out)}, configOf(state.URL)
	config.Token, config.Handled, config.Handler = state.Token, state.Handled, handler
	client, err := app.Dial(ctx, config)
	if err != nil {
		return err
	}
	if err := client.Drain(ctx); err != nil {
		return err
	}
	calls, failed := errgroup.WithContext(ctx)
	calls.SetLimit(8)
	for n := 0; !stopping.Load() && failed.Err() == nil; n++ {
		name := fmt.Sprint("child-", n)
		if _, drained := handler.done.Load(name); !drained && !state.Done[name] {
			calls.Go(func() error { return request(ctx, client, name) })
		}
	}
	if err := calls.Wait(); err != nil {
		return err
	}
	_, err = client.GetNotification(ctx)
	return errors.Join(err, client.Drain(ctx), client.Detach())
}

func request(ctx context.Context, client *app.Client, name string) error {
	account, debit, amount := orderOf(name)
	info := amount.Info("EUR")
	info.AdditionalInfo = name
	_, err := client.UpdateBalanceReq(ctx, types.NewTpAddress(account), debit, info, 0)
	return err
}

// A parent starts the child, again and again, and keeps what it commits.
type parent struct {
	*process
	load *load
	// state and partial belong to Write while a child runs.
	state   childState
	partial []byte
	stdin   io.WriteCloser
	// outcomes counts those of the latest child.
	outcomes atomic.Int64
}

// newParent must come before the first change, or the child would not be told of it.
func newParent(s *server, l *load) *parent {
	client := s.dial()
	_, err := client.Watch(s.t.Context(), nil, loadRange)
	must(s.t, errors.Join(err, client.Detach()))
	l.addWatcher("killed")
	return &parent{load: l, state: childState{URL: s.config().URL, Token: client.Token(), Done: make(map[string]bool)}}
}

// start returns when the child is at work.
func (p *parent) start() {
	t := p.load.t
	saved, err := json.Marshal(p.state)
	must(t, err)
	self, err := os.Executable()
	must(t, err)
	cmd := exec.Command(self)
	cmd.Env, cmd.Stdout = append(os.Environ(), childVariable+"=1"), p
	p.stdin, err = cmd.StdinPipe()
	must(t, err)
	p.outcomes.Store(0)
	p.process = spawn(t, cmd)
	_, err = p.stdin.Write(saved)
	must(t, err)
	eventually(t, "the child's first outcomes", func() bool { return p.outcomes.Load() > 20 || p.hasExited() })
}

func (p *parent) Write(b []byte) (int, error) {
	p.partial = append(p.partial, b...)
	for {
		line, rest, whole := bytes.Cut(p.partial, []byte("\n"))
		if !whole {
			return len(b), nil
		}
		var commit childCommit
		if err := json.Unmarshal(line, &commit); err != nil {
			return 0, err
		}
		p.partial, p.state.Handled = rest, commit.Sequence
		if commit.Name == "" {
			p.load.notified("killed", commit.Notice)
			continue
		}
		p.state.Done[commit.Name] = true
		p.load.acknowledge(commit.Name, commit.Left)
		p.outcomes.Add(1)
	}
}

func (p *parent) kill() {
	if p.hasExited() {
		p.load.t.Fatalf("the child has died by itself: %s\n%s", p.ProcessState, &p.log)
	}
	p.process.kill()
}

// finish lets the child collect all that is due to it.
func (p *parent) finish() {
	must(p.load.t, p.stdin.Close())
	p.succeeds(p.load.t)
}
