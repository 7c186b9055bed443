// A Parlay application on omniORB that tries everything against a fresh demo
// server. Halfway it prints "restart", and waits for "stopped" or "killed" on
// standard input.
//
//   app [ORB options] corbaloc::127.0.0.1:2809/IpInitial demo demo-secret
//
// With "trusted" before the URL it is a Parlay 3 client that does one step instead.
//
//   app [ORB options] trusted URL DOMAIN-ID crash|resume|utf-8

#include "callbacks.h"
#include "managers.h"

namespace {

const char* const rich = "+447700900001";
const char* const poor = "+447700900002";
const char* const nobody = "+447700900999";

osa::TpAddress user(const char* number) {
  osa::TpAddress a;
  a.Plan = osa::P_ADDRESS_PLAN_E164;
  a.AddrString = number;
  a.Name = "Zo\xeb";  // Latin-1, which the ORB converts if UTF-8 is negotiated
  a.Presentation = osa::P_ADDRESS_PRESENTATION_ALLOWED;
  a.Screening = osa::P_ADDRESS_SCREENING_NETWORK;
  return a;
}

osa::TpAddressSet users(std::initializer_list<const char*> numbers, int times = 1) {
  osa::TpAddressSet set;
  while (times--) {
    for (auto number : numbers) {
      set.length(set.length() + 1);
      set[set.length() - 1] = user(number);
    }
  }
  return set;
}

am::TpBalanceInfo cents(int n) { return {"EUR", 0, n, 2, "omniORB"}; }

am::TpChargingEventCriteria criteria(am::TpChargingEventName event, const char* range) {
  am::TpChargingEventCriteria c;
  c.ChargingEvents.length(1);
  c.ChargingEvents[0] = event;
  c.Users = users({range});
  return c;
}

void balances(am::IpAccountManager_ptr m) {
  auto id = m->queryBalanceReq(users({rich, nobody}));
  inbox.expect("queryBalanceRes", id, 1, rich, "EUR 0 10000 2 Zo\xeb");
  inbox.expect("queryBalanceErr", id, am::P_BALANCE_QUERY_UNKNOWN_SUBSCRIBER);
  // Long enough for omniORB to send it in fragments.
  inbox.expect("queryBalanceRes", m->queryBalanceReq(users({poor, rich}, 400)), 800, poor, "EUR 0 250 2");
  raises<osa::P_UNKNOWN_SUBSCRIBER>("querying nobody", [&] { m->queryBalanceReq(users({nobody})); });

  inbox.expect("updateBalanceRes", m->updateBalanceReq(user(rich), true, cents(30), 0), rich, "EUR 0 9970 2");
  inbox.expect("updateBalanceErr", m->updateBalanceReq(user(rich), true, cents(100000), 0), am::P_BALANCE_QUERY_ERROR_UNDEFINED);
  auto refusal = raises<osa::TpCommonExceptions>("a negative debit", [&] { m->updateBalanceReq(user(rich), true, cents(-500), 0); });
  check(refusal.ExceptionType == osa::P_TASK_REFUSED && *refusal.ExtraInformation.in(), "the refusal says why");
  inbox.expect("updateBalanceRes", m->updateBalanceReq(user(rich), false, cents(30), 10), rich, "EUR 0 10000 2");

  id = m->queryBalanceExpiryDateReq(users({rich, nobody}));
  inbox.expect("queryBalanceExpiryDateRes", id, 1);
  inbox.expect("queryBalanceExpiryDateErr", id, am::P_BALANCE_QUERY_UNKNOWN_SUBSCRIBER);
}

void history(am::IpAccountManager_ptr m) {
  auto last = inbox.expect("retrieveTransactionHistoryRes", m->retrieveTransactionHistoryReq(user(rich), {"2000-01-01 00:00", "2999-01-01 00:00"}));
  check(last.find("omniORB") != last.npos, "the history has the caller's text");
  inbox.expect("retrieveTransactionHistoryErr", m->retrieveTransactionHistoryReq(user(rich), {"2001-01-01 00:00", "2000-01-01 00:00"}),
               am::P_AM_TRANSACTION_INVALID_INTERVAL);
  raises<osa::P_INVALID_TIME_AND_DATE_FORMAT>("a time in words", [&] { m->retrieveTransactionHistoryReq(user(rich), {"then", "now"}); });
}

void vouchers(am::IpAccountManager_ptr m) {
  const int voucher = std::stoi(inbox.expect("createVoucherRes", m->createVoucherReq(user(rich), cents(500))));
  inbox.expect("queryVoucherRes", m->queryVoucherReq(voucher), voucher, "EUR 0 500 2");
  inbox.expect("queryUserVouchersRes", m->queryUserVouchersReq(user(rich)), 1, voucher, "EUR 0 500 2");
  inbox.expect("destroyVoucherRes", m->destroyVoucherReq(voucher), voucher);
  raises<osa::P_INVALID_ASSIGNMENT_ID>("a destroyed voucher", [&] { m->queryVoucherReq(voucher); });
  auto left = inbox.expect("queryUserVouchersRes", m->queryUserVouchersReq(user(poor)), 1);
  check(left.find("5 ? f\xfcr Zo\xeb") != left.npos, "another application's text loses only what Latin-1 lacks");
}

// notifications leaves one in force, for LOW, and returns its ID.
CORBA::Long notifications(am::IpAccountManager_ptr m, am::IpAppAccountManager_ptr callbacks) {
  check(m->enableNotifications(callbacks) > 0, "network notifications are enabled");
  m->disableNotifications();
  auto id = m->createNotification(callbacks, criteria(am::P_AM_CHARGING, "+44770090*"));
  inbox.expect("updateBalanceRes", m->updateBalanceReq(user(poor), true, cents(50), 0));
  inbox.expect("reportNotification", id, am::P_AM_CHARGING, "EUR 0 200 2");
  m->changeNotification(id, criteria(am::P_AM_ACCOUNT_LOW, poor));
  am::TpChargingEventCriteriaResultSet_var all = m->getNotification();
  check(all->length() == 1 && all[0].AssignmentID == id && all[0].ChargingEventCriteria.ChargingEvents[0] == am::P_AM_ACCOUNT_LOW,
        "getNotification shows the change");
  return id;
}

void supervision(trust::IpAccess_ptr access) {
  auto beats = obtain<integrity::IpHeartBeatMgmt>(access, "P_HEARTBEAT_MANAGEMENT");
  beats->enableHeartBeat(100, (new HeartBeat)->_this());
  inbox.expect("pulse");
  beats->disableHeartBeat();
  CORBA::String_var now = obtain<integrity::IpOAM>(access, "P_OAM")->systemDateTimeQuery("2026-01-01 00:00");
  check(std::string(now).size() == 24, "the Framework tells the time");
  raises<osa::P_INVALID_INTERFACE_NAME>("the fault manager without a callback", [&] { access->obtainInterface("P_FAULT_MANAGER"); });
}

void forwarding(am::IpAccountManager_ptr m, am::IpAppAccountManager_ptr callbacks) {
  auto* forwarder = new Forwarder;
  forwarder->target = am::IpAppAccountManager::_duplicate(callbacks);
  m->setCallback(forwarder->_this());
  const auto id = m->queryBalanceReq(users({rich}));
  inbox.expect("forwarded", id);
  inbox.expect("queryBalanceRes", id, 1, rich);
}

// awaitRestart returns whether the server was stopped, and not killed.
bool awaitRestart() {
  std::cout << "restart" << std::endl;
  std::string how;
  std::getline(std::cin, how);
  return how == "stopped";
}

void runTrusted(trust::IpInitial_ptr initial, const char* id, const std::string& step) {
  trust::IpAccess_var access = beTrusted(initial, id);
  const std::string service = discover(access);
  // The last step plays a client that asks for RSA whatever the Framework has named.
  Agreement a = sign(access, service, step == "utf-8" ? "P_MD5_RSA_512" : "NULL");
  am::IpAccountManager_ptr m = a.manager;
  am::IpAppAccountManager_var callbacks = (new Callbacks)->_this();
  if (step == "crash") {
    m->createNotification(callbacks, criteria(am::P_AM_CHARGING, rich));
    return;
  }
  m->setCallback(callbacks);
  if (step == "resume") {
    am::TpChargingEventCriteriaResultSet_var all = m->getNotification();
    check(all->length() == 1, "the notification is still there");
    inbox.expect("reportNotification", all[0].AssignmentID, am::P_AM_CHARGING, "EUR 0 9900 2");
    watchFaults(access, service);
    check(awaitRestart(), "the server was stopped");
    inbox.expect("svcUnavailableInd", service, fw::SERVICE_UNAVAILABLE_CLOSED);
    return;
  }
  auto owner = user(poor);
  owner.Name = "Zoë";  // this step runs with UTF-8 as the native code set
  auto left = inbox.expect("queryUserVouchersRes", m->queryUserVouchersReq(owner), 1);
  check(left.find("5 € für Zoë") != left.npos, "another application's text arrives whole");
  a.management->terminateServiceAgreement(a.token, "done", octets("a dummy"));
}

void run(trust::IpInitial_ptr initial, const char* id, const char* secret) {
  trust::IpAccess_var access = authenticate(initial, id, secret);
  const std::string service = discover(access);
  CORBA::String_var algorithm = access->selectSigningAlgorithm("P_MD5_RSA_1024,NULL");
  Agreement a = sign(access, service, algorithm);
  am::IpAccountManager_ptr m = a.manager;
  am::IpAppAccountManager_var callbacks = (new Callbacks)->_this();
  auto refusal = raises<osa::TpCommonExceptions>("a Req without a callback", [&] { m->queryBalanceReq(users({rich})); });
  check(refusal.ExceptionType == osa::P_NO_CALLBACK_ADDRESS_SET, "no callback is set");
  raises<osa::TpCommonExceptions>("setCallbackWithSessionID", [&] { m->setCallbackWithSessionID(callbacks, 1); });
  forwarding(m, callbacks);
  m->setCallback(callbacks);
  balances(m);
  history(m);
  vouchers(m);
  supervision(access);
  const auto low = notifications(m, callbacks);
  const Watch watch = watchEvents(access);
  watchFaults(access, service);
  manageLoad(access, service);

  if (awaitRestart()) {
    inbox.expect("svcAvailStatusInd", service, fw::SVC_UNAVAILABLE_CLOSED);
    inbox.expect("unavailable", watch.unavailable, service);
  }
  inbox.expect("svcAvailStatusInd", service, fw::SVC_AVAILABLE);
  inbox.expect("available", watch.available, service);
  // After a kill the ORB finds out only by using its dead connections.
  for (int tries = 10;; tries--) {
    try {
      check(!m->_non_existent(), "the manager is still there");
      break;
    } catch (const CORBA::COMM_FAILURE&) {
      if (!tries) throw;
    }
  }
  inbox.expect("updateBalanceRes", m->updateBalanceReq(user(poor), true, cents(150), 0), poor, "EUR 0 50 2");
  inbox.expect("reportNotification", low, am::P_AM_ACCOUNT_LOW, "EUR 0 50 2");
  m->destroyNotification(low);
  raises<osa::P_INVALID_ASSIGNMENT_ID>("destroying it twice", [&] { m->destroyNotification(low); });

  a.management->terminateServiceAgreement(a.token, "done", {});
  raises<CORBA::OBJECT_NOT_EXIST>("a manager without its agreement", [&] { m->getNotification(); });
  access->terminateAccess("done", {});
  check(access->_non_existent(), "the access session is gone");
}

}  // namespace

int main(int argc, char** argv) {
  CORBA::ORB_var orb = CORBA::ORB_init(argc, argv);
  int status = 1;
  try {
    const bool trusted = argc == 5 && std::string(argv[1]) == "trusted";
    check(trusted || argc == 4, "the arguments fit");
    char** args = argv + argc - 3;
    CORBA::Object_var object = orb->resolve_initial_references("RootPOA");
    PortableServer::POA_var poa = PortableServer::POA::_narrow(object);
    poa->the_POAManager()->activate();
    object = orb->string_to_object(args[0]);
    trust::IpInitial_var initial = trust::IpInitial::_narrow(object);
    check(!CORBA::is_nil(initial), "the URL leads to an IpInitial");
    if (trusted) {
      runTrusted(initial, args[1], args[2]);
    } else {
      run(initial, args[1], args[2]);
    }
    std::cout << "done" << std::endl;
    status = 0;
  } catch (const CORBA::Exception& e) {
    std::cerr << "unexpected " << e._name() << std::endl;
  } catch (const std::exception& e) {
    std::cerr << e.what() << std::endl;
  }
  orb->destroy();
  return status;
}
