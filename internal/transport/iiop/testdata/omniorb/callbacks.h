// An IpAppAccountManager that tells the inbox what it hears.
#pragma once

#include "access.h"

inline std::string text(const am::TpBalanceInfo& b) { return words(b.Currency.in(), b.ValuePartA, b.ValuePartB, b.Exponent); }
inline std::string text(const am::TpBalance& b) { return words(b.UserID.AddrString.in(), text(b.BalanceInfo), b.UserID.Name.in()); }
inline std::string text(const am::TpVoucher& v) { return words(v.VoucherID, text(v.BalanceInfo), v.BalanceInfo.AdditionalInfo.in()); }

struct Callbacks : POA_org::csapi::am::IpAppAccountManager {
  using ID = CORBA::Long;

  void reportNotification(const am::TpChargingEventInfo& event, ID id) override {
    inbox.add("reportNotification", id, event.ChargingEventName, text(event.CurrentBalanceInfo));
  }
  void queryBalanceRes(ID id, const am::TpBalanceSet& all) override { inbox.add("queryBalanceRes", id, all.length(), text(all[0])); }
  void queryBalanceErr(ID id, am::TpBalanceQueryError cause) override { inbox.add("queryBalanceErr", id, cause); }
  void retrieveTransactionHistoryRes(ID id, const am::TpTransactionHistorySet& all) override {
    inbox.add("retrieveTransactionHistoryRes", id, all[all.length() - 1].AdditionalInfo.in());
  }
  void retrieveTransactionHistoryErr(ID id, am::TpTransactionHistoryStatus cause) override {
    inbox.add("retrieveTransactionHistoryErr", id, cause);
  }
  void queryBalanceExpiryDateRes(ID id, const am::TpBalanceExpiryDateSet& all) override {
    inbox.add("queryBalanceExpiryDateRes", id, all.length(), all[0].ExpiryDate.in());
  }
  void queryBalanceExpiryDateErr(ID id, am::TpBalanceQueryError cause) override { inbox.add("queryBalanceExpiryDateErr", id, cause); }
  void updateBalanceRes(ID id, const am::TpBalance& balance) override { inbox.add("updateBalanceRes", id, text(balance)); }
  void updateBalanceErr(ID id, am::TpBalanceQueryError cause) override { inbox.add("updateBalanceErr", id, cause); }
  void createVoucherRes(ID id, ID voucher) override { inbox.add("createVoucherRes", id, voucher); }
  void createVoucherErr(ID id, am::TpVoucherError cause) override { inbox.add("createVoucherErr", id, cause); }
  void destroyVoucherRes(ID id, ID voucher) override { inbox.add("destroyVoucherRes", id, voucher); }
  void destroyVoucherErr(ID id, ID voucher, am::TpVoucherError cause) override { inbox.add("destroyVoucherErr", id, voucher, cause); }
  void queryVoucherRes(ID id, const am::TpVoucher& voucher) override { inbox.add("queryVoucherRes", id, text(voucher)); }
  void queryVoucherErr(ID id, ID voucher, am::TpVoucherError cause) override { inbox.add("queryVoucherErr", id, voucher, cause); }
  void queryUserVouchersRes(ID id, const am::TpVoucherSet& all) override { inbox.add("queryUserVouchersRes", id, all.length(), text(all[0])); }
  void queryUserVouchersErr(ID id, am::TpVoucherError cause) override { inbox.add("queryUserVouchersErr", id, cause); }
};

// A Forwarder redirects its caller, as an implementation repository does.
struct Forwarder : Callbacks {
  am::IpAppAccountManager_var target;

  void queryBalanceRes(ID id, const am::TpBalanceSet&) override {
    inbox.add("forwarded", id);
    throw omniORB::LOCATION_FORWARD(CORBA::Object::_duplicate(target));
  }
};
