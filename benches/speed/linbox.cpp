// Times one of LinBox's Smith forms on an SMS file, and prints what peers.py describes.
#include <linbox/linbox-config.h>

#include <fflas-ffpack/paladin/parallel.h>
#include <givaro/givintfactor.h>
#include <linbox/solutions/smith-form.h>
// This header compiles only after the one above.
#include <linbox/algorithms/smith-form-valence.h>

#include <algorithm>
#include <chrono>
#include <fstream>
#include <iostream>
#include <string>
#include <vector>

using Integers = Givaro::ZRing<Givaro::Integer>;
using Diagonal = std::vector<Givaro::Integer>;

template <class Compute> static void report(Compute compute) {
    std::cout << "loaded" << std::endl;
    std::vector<double> times;
    Diagonal diagonal;
    while (times.empty() || (times.size() < 3 && times[0] < 0.5)) {
        const auto start = std::chrono::steady_clock::now();
        diagonal = compute();
        times.push_back(std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count());
    }
    std::sort(times.begin(), times.end());
    std::cout << "\n{\"seconds\": " << times[times.size() / 2] << ", \"diagonal\": [0";
    for (const auto &entry : diagonal) std::cout << ", " << entry;
    std::cout << "]}" << std::endl;
}

int main(int count, char **arguments) {
    if (count != 3) {
        std::cerr << "usage: linbox valence|adaptive FILE.sms\n";
        return 2;
    }
    const std::string method = arguments[1], path = arguments[2];
    Integers integers;
    std::ifstream file(path);
    LinBox::MatrixStream<Integers> stream(integers, file);
    LinBox::SparseMatrix<Integers> sparse(stream);
    if (method == "valence") {
        report([&] {
            Diagonal diagonal;
            Givaro::Integer valence = 0, coprime = 1;
            PAR_BLOCK { LinBox::smithValence(diagonal, valence, sparse, path, coprime, 0); }
            return diagonal;
        });
        return 0;
    }
    LinBox::BlasMatrix<Integers> dense(integers, sparse.rowdim(), sparse.coldim());
    for (auto at = sparse.IndexedBegin(); at != sparse.IndexedEnd(); ++at)
        dense.setEntry(at.rowIndex(), at.colIndex(), at.value());
    report([&] {
        LinBox::BlasVector<Integers> diagonal(integers, std::min(dense.rowdim(), dense.coldim()));
        LinBox::SmithFormAdaptive::smithForm(diagonal, dense);
        return Diagonal(diagonal.begin(), diagonal.end());
    });
}
