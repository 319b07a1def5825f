namespace Modeling;

/// <summary>
/// The symmetric matrix Root'Root + Rest, kept in parts because the parts are sparser and better conditioned than their sum.
/// </summary>
/// <param name="Root">A Jacobian, with one column per parameter.</param>
/// <param name="Rest">A symmetric matrix with both triangles stored.</param>
internal sealed record Curvature(SparseMatrix? Root, SparseMatrix? Rest);
