#! @Chapter Finitely presented groups

#! @Section Abelian quotients
#! <A>G</A> is a finitely presented group, or a subgroup of finite index in one. The relators and the
#! coset table go to the library, which rewrites them into a sparse matrix. &GAP; enumerates the cosets
#! if it has no table yet.

#! @Arguments G
#! @Returns a list of integers
#! @Description
#! The same list as <C>AbelianInvariants</C>: a zero for each infinite factor, then prime powers in
#! ascending order.
#! @BeginExampleSession
#! gap> F := FreeGroup("a", "b", "c");;
#! gap> G := F / [F.1^12, F.2^18, Comm(F.1, F.2)];;
#! gap> ZsnfAbelianInvariants(G);
#! [ 0, 2, 3, 4, 9 ]
#! gap> ZsnfAbelianInvariants(Subgroup(G, [G.1, G.2, G.1^G.3, G.2^G.3, G.3^2]));
#! [ 0, 2, 2, 3, 3, 4, 4, 9, 9 ]
#! @EndExampleSession
DeclareGlobalFunction("ZsnfAbelianInvariants");

#! @Arguments G
#! @Returns a list of integers
#! @Description
#! The invariant factors above 1, each dividing the next, then a zero for each infinite factor. This
#! factors nothing, so use it when the torsion may have hundreds of digits.
#! @BeginExampleSession
#! gap> ZsnfAbelianInvariantFactors(G);
#! [ 6, 36, 0 ]
#! @EndExampleSession
DeclareGlobalFunction("ZsnfAbelianInvariantFactors");

#! @Arguments G
#! @Returns a group homomorphism
#! @Description
#! An epimorphism from <A>G</A> onto its largest abelian quotient. The generators of the range have
#! the orders that <Ref Func="ZsnfAbelianInvariantFactors"/> lists. The range is a pc group if it is
#! finite and its primes are below <M>2^{28}</M>, and otherwise a finitely presented group whose
#! elements are kept in normal form.
#! @BeginExampleSession
#! gap> hom := ZsnfMaximalAbelianQuotient(G);;
#! gap> IsOne(Image(hom, Comm(G.1, G.3) * G.2^18));
#! true
#! gap> Size(Range(ZsnfMaximalAbelianQuotient(G / [G.3])));
#! 216
#! @EndExampleSession
DeclareGlobalFunction("ZsnfMaximalAbelianQuotient");
