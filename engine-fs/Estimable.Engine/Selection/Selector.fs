namespace Estimable.Engine.Selection

open MathNet.Numerics.LinearAlgebra

[<RequireQualifiedAccess>]
type internal SelectionMethod =
    | EffectDistance = 0
    | Pairwise = 1
    | Orthogonal = 2
    | Determinant = 3
    | ACriterion = 4
    | ECriterion = 5
    | DeterminantCondition = 6
    | Collinearity = 7

/// A method's order and, if it is one that searches, its best subsets.
type internal Choice = { Ranking: Ranking; Search: SearchOutcome option }

/// What each criterion says of one subset.
type internal SubsetFigures =
    {
        LogDet: float
        /// σmax / σmin of S, the root of F's condition number.
        Condition: float
        TraceInverse: float
        SmallestEigenvalue: float
        /// Brun et al. (2001): 1 / σmin of the columns at length 1.
        Collinearity: float
    }

/// Every selection method behind one function.
module internal Selector =
    /// The most columns that can be told apart, to rounding.
    let independentCount (s: Matrix<float>) : int =
        (Orthogonal.rank s).Index |> Array.sumBy (fun length -> if length > 0.0 then 1 else 0)

    // The least collinearity index is the E-criterion of unit columns. That is blind to a column's length, so the
    // longest go first, where they win the ties.
    let private leastCollinear (settings: SearchSettings) (s: Matrix<float>) =
        let byLength = Array.init s.ColumnCount id |> Greedy.sorted (Array.get (Spectrum.lengths s))
        let unit = Spectrum.unitColumns (Spectrum.columns s byLength)
        let size = min settings.Size (independentCount unit)
        let outcome = SubsetSearch.run { settings with Criterion = Criterion.E; Size = size } unit

        let restore (subset: Subset) =
            { subset with Columns = subset.Columns |> Array.map (Array.get byLength) |> Array.sort }

        { outcome with Subsets = Array.map restore outcome.Subsets }

    /// The best subsets by a method's own criterion, or by D if it has none. They are no larger than the rank of S.
    let subsets (method: SelectionMethod) (settings: SearchSettings) (s: Matrix<float>) : SearchOutcome =
        let by criterion =
            SubsetSearch.run { settings with Criterion = criterion; Size = min settings.Size (independentCount s) } s

        match method with
        | SelectionMethod.ACriterion -> by Criterion.A
        | SelectionMethod.ECriterion -> by Criterion.E
        | SelectionMethod.DeterminantCondition -> by Criterion.DeterminantCondition
        | SelectionMethod.Collinearity -> leastCollinear settings s
        | _ -> by Criterion.D

    /// A method that searches ranks its best subset first; within it and after it, the order is the orthogonal one.
    let choose (method: SelectionMethod) (settings: SearchSettings) (s: Matrix<float>) : Choice =
        match method with
        | SelectionMethod.EffectDistance -> { Ranking = EffectDistance.rankWithin settings.Effort s; Search = None }
        | SelectionMethod.Pairwise -> { Ranking = EffectDistance.pairwise s; Search = None }
        | SelectionMethod.Orthogonal -> { Ranking = Orthogonal.rank s; Search = None }
        | _ ->
            let outcome = subsets method settings s
            let best = outcome.Subsets |> Array.truncate 1 |> Array.collect (fun subset -> subset.Columns)
            { Ranking = Orthogonal.rankFrom best s; Search = Some outcome }

    /// A singular subset has a `LogDet` of minus infinity, and the other figures to match.
    let figures (s: Matrix<float>) (subset: int[]) : SubsetFigures =
        let chosen = Spectrum.reduce (Spectrum.columns s subset)
        let all = Array.init subset.Length id
        let scorer = Criteria.scorer chosen
        let logDet = scorer.Score(Criterion.D, all)
        let unit = chosen.NormalizeColumns 2.0

        {
            LogDet = logDet
            Condition = if logDet > -infinity then Spectrum.condition chosen else infinity
            TraceInverse = exp -(scorer.Score(Criterion.A, all))
            SmallestEigenvalue = exp (scorer.Score(Criterion.E, all))
            Collinearity = if logDet > -infinity then exp (-0.5 * Criteria.score Criterion.E unit all) else infinity
        }
