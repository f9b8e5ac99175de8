// The cokernel of the Laplacian of the 4-cube: its sandpile group, and one free factor.
#include <iostream>
#include <zsnf.hpp>

int main() try {
    const size_t dimension = 4, vertices = size_t{1} << dimension;
    zsnf::Handle laplacian(vertices, vertices);
    for (size_t vertex = 0; vertex < vertices; vertex++) {
        for (size_t axis = 0; axis < dimension; axis++) {
            laplacian.add(vertex, vertex, 1);
            laplacian.add(vertex, vertex ^ (size_t{1} << axis), -1);
        }
    }
    laplacian.run();

    const zsnf::Matrix invariants = laplacian.invariants();
    std::cout << "Z^" << laplacian.free_rank();
    for (size_t k = 0; k < invariants.rows(); k++) {
        const std::string order = invariants.decimal(k, 0);
        if (order != "1") std::cout << " x C" << order << "^" << invariants.at(k, 1);
    }
    std::cout << "\n";
} catch (const zsnf::Error &error) {
    std::cerr << error.what() << "\n";
    return 1;
}
