// The C++ wrapper.
#include <zsnf.hpp>

#include "check.h"

using Words = zsnf::Handle::Words;

template <class Call> static zsnf_status status_of(Call call) {
    try {
        call();
    } catch (const zsnf::Error &error) {
        CHECK(*error.what());
        return error.status();
    }
    return ZSNF_OK;
}

static void results() {
    zsnf::Handle z(3, 2, {2, 4, 6, 6, 0, 0});
    z.request(63);
    z.run();
    z.verify();
    CHECK(z.rank() == 2 && z.free_rank() == 0 && z.is_proved() && z.invariants().dense() == Words({2, 1, 6, 1}));
    const zsnf_matrix_t *first, *second;
    OK(zsnf_transforms(z.get(), &first, &second));
    CHECK(z.p().get() == first && z.q().get() == second);
    OK(zsnf_inverse_transforms(z.get(), &first, &second));
    CHECK(z.p_inverse().get() == first && z.q_inverse().get() == second);
    OK(zsnf_isomorphism(z.get(), &first, &second));
    CHECK(z.images().get() == first && z.generators().get() == second);

    CHECK(z.coordinates({2, 4}).dense() == Words({0, 0}) && z.order({1, 2}).at(0, 0) == 2);
    CHECK(z.kernel().rows() == 1 && z.solve({8, 10})->at(0, 1) == 1 && !z.solve({1, 0}));
    CHECK(z.rank_mod(3) == 1 && z.p_part(3).dense() == Words({1, 1}) && z.mlll().rows() == 2);
    CHECK(z.hermite_form().dense() == Words({2, 4, 0, 6, 0, 0}) && z.statistics().at("seconds") > 0);

    zsnf::Handle big(1, 1), copy;
    big.add_decimal(0, 0, "-100000000000000000000");
    big.add(0, 0, 1);
    big.hermite_form().write_file("wrapper.sms");
    copy.read_file("wrapper.sms");
    copy.run();
    CHECK(copy.invariants().decimal(0, 0) == std::string(20, '9') && remove("wrapper.sms") == 0);
    CHECK(status_of([&] { copy.invariants().at(0, 0); }) == ZSNF_ERROR_OVERFLOW);
}

static void failures() {
    CHECK(status_of([] { zsnf::Handle(SIZE_MAX, 1); }) == ZSNF_ERROR_SIZE_LIMIT);
    CHECK(status_of([] { zsnf::Handle(2, 2, {1, 2, 3}); }) == ZSNF_ERROR_INPUT);
    zsnf::Handle z(2, 2, {2, 4, 6, 6});
    CHECK(status_of([&] { z.rank(); }) == ZSNF_ERROR_STATE);
    CHECK(status_of([&] { z.set_strategy("fast"); }) == ZSNF_ERROR_STRATEGY);

    z.set_progress_interval(0);
    z.set_progress([](const zsnf_progress_t &) { return false; });
    CHECK(status_of([&] { z.run(); }) == ZSNF_ERROR_CANCELLED);
    z.set_progress([](const zsnf_progress_t &) -> bool { throw 7; });
    zsnf::Handle moved = std::move(z);
    int caught = 0;
    try {
        moved.run();
    } catch (int thrown) {
        caught = thrown;
    }
    moved.set_progress(nullptr);
    moved.run();
    CHECK(caught == 7 && moved.rank() == 2);
}

int main() {
    results();
    failures();
}
