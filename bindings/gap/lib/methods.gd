#! @Chapter Speeding up existing code

#! @Section Methods for GAP's own operations
#! Loading the package changes nothing in &GAP;.

#! @Arguments
#! @Description
#! Makes <C>AbelianInvariants</C> and <C>MaximalAbelianQuotient</C> of finitely presented groups and
#! their subgroups, and <C>ElementaryDivisorsMat</C>, <C>SmithNormalFormIntegerMat</C> and
#! <C>RankMat</C> of integer matrices, use this package. Scripts and packages that call them, such as
#! HAP, need no change. The answers are the same, except that a quotient map is not unique
#! and may be another one.
#! @BeginExampleSession
#! gap> ZsnfInstallMethods();
#! gap> AbelianInvariants(DerivedSubgroup(FibonacciGroup(2, 6)));
#! [ 0, 0, 0 ]
#! gap> ZsnfUninstallMethods();
#! @EndExampleSession
DeclareGlobalFunction("ZsnfInstallMethods");

#! @Arguments
#! @Description
#! Returns to &GAP;'s own methods. Groups keep the values that they have stored.
DeclareGlobalFunction("ZsnfUninstallMethods");
