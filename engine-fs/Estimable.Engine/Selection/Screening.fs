namespace Estimable.Engine.Selection

open System
open System.Threading
open MathNet.Numerics
open MathNet.Numerics.LinearAlgebra
open Estimable.Engine.Simulation

/// A disturbance at an operating point.
type internal Upset =
    {
        /// The scaled change of the outputs.
        Change: Vector<float>
        /// False where its size is unknown, so that no move can be said to leave its bounds.
        Sized: bool
    }

type internal OperatingPoint =
    {
        /// The scaled steady gains of all the candidates.
        Gains: Matrix<float>
        Upsets: Upset[]
        /// By candidate: the scaled moves that reach its bounds.
        LeastMoves: float[]
        GreatestMoves: float[]
    }

/// The worst that can be said of a set, from best to worst.
[<RequireQualifiedAccess>]
type internal Verdict =
    | Good = 0
    | LargeMoves = 1
    | Interacting = 2
    | LeavesOffset = 3
    | LeavesBounds = 4
    | GainReverses = 5
    | Singular = 6

type internal Judgement =
    {
        Members: int[]
        Verdict: Verdict
        /// By operating point; None where the set is singular.
        Points: Interaction option[]
        /// Over all points and disturbances; NaN where there is none.
        WorstDcn: float
        WorstCondition: float
        WorstRga: float
        WorstOffset: float
        /// The largest scaled move that a disturbance of known size asks of a member.
        WorstMove: float
    }

/// Judges sets of parameters for on-line updating, over all operating points and disturbances.
module internal Screening =
    /// Assumed: a parameter whose effect the others cancel tenfold is hard to update beside them.
    [<Literal>]
    let private InteractingAbove = 10.0

    /// Sandink, McAuley and McLellan accept a DCN of 235 and call one of 1739 very large.
    [<Literal>]
    let private LargeAbove = 1000.0

    /// Assumed: no parameter should move by this many of its typical changes.
    [<Literal>]
    let private FarAbove = 10.0

    /// The share of a disturbance that may remain.
    [<Literal>]
    let private OffsetAbove = 0.01

    /// Above this many sets, a subset search chooses those to judge.
    [<Literal>]
    let private MostSets = 100_000.0

    /// A gain this small beside the largest is the rounding of an exact zero.
    [<Literal>]
    let private Noise = 1e-13

    /// The point with such rounding made zero.
    let clean (point: OperatingPoint) : OperatingPoint =
        let least = Noise * (point.Gains.Enumerate() |> Seq.fold (fun most gain -> max most (abs gain)) 0.0)
        let cleaned (upset: Upset) =
            if upset.Change.InfinityNorm() > least then
                upset
            else
                { upset with Change = 0.0 * upset.Change }

        { point with
            Gains = point.Gains.Map(fun gain -> if abs gain > least then gain else 0.0)
            Upsets = Array.map cleaned point.Upsets
        }

    /// Whether following a disturbance takes each member beyond its bounds.
    let beyondBounds (point: OperatingPoint) (members: int[]) (upset: int) (response: Response) : bool[] =
        members
        |> Array.mapi (fun place candidate ->
            let move = response.Moves[place]
            let inside = move >= point.LeastMoves[candidate] && move <= point.GreatestMoves[candidate]
            point.Upsets[upset].Sized && response.Needed[place] && not inside)

    let private greatest (values: float[]) = values |> Array.fold (fun most value -> Double.MaxNumber(most, value)) nan

    let private verdictOn (points: OperatingPoint[]) (set: Judgement) (found: Interaction[]) =
        let leavesBounds (point: OperatingPoint) (interaction: Interaction) =
            interaction.Responses
            |> Array.mapi (beyondBounds point set.Members)
            |> Array.exists (Array.contains true)

        // With no disturbance to go by, any direction may come: the worst, and one that the set cannot follow.
        let isBlind = points[0].Upsets.Length = 0
        let isShort = set.Members.Length < points[0].Gains.RowCount

        if found.Length < points.Length then
            Verdict.Singular
        elif found |> Array.exists (fun at -> at.Orientation <> found[0].Orientation) then
            Verdict.GainReverses
        elif Array.exists2 leavesBounds points found then
            Verdict.LeavesBounds
        elif set.WorstOffset > OffsetAbove || (isBlind && isShort) then
            Verdict.LeavesOffset
        elif set.WorstRga > InteractingAbove then
            Verdict.Interacting
        elif (if isBlind then set.WorstCondition else set.WorstDcn) > LargeAbove then
            Verdict.LargeMoves
        elif set.WorstMove > FarAbove then
            Verdict.LargeMoves
        else
            Verdict.Good

    let judge (points: OperatingPoint[]) (members: int[]) : Judgement =
        let analyse (point: OperatingPoint) =
            Interactions.analyse (Spectrum.columns point.Gains members) (point.Upsets |> Array.map _.Change)

        let analyses = Array.map analyse points
        let found = Array.choose id analyses
        let responses = found |> Array.collect _.Responses

        let sizedMoves (point: OperatingPoint) (interaction: Interaction option) =
            [|
                for at in Option.toArray interaction do
                    for upset, response in Array.zip point.Upsets at.Responses do
                        if upset.Sized then
                            yield! Array.map abs response.Moves
            |]

        let set =
            {
                Members = members
                Verdict = Verdict.Good
                Points = analyses
                WorstDcn = responses |> Array.map _.Dcn |> greatest
                WorstCondition = found |> Array.map _.Condition |> greatest
                WorstRga = found |> Array.collect (fun at -> at.Rga.PointwiseAbs().ToColumnMajorArray()) |> greatest
                WorstOffset = responses |> Array.map _.OffsetShare |> greatest
                WorstMove = Array.map2 sizedMoves points analyses |> Array.concat |> greatest
            }

        { set with Verdict = verdictOn points set found }

    /// Sets are placed by verdict, then by the offset if it counts, the largest move, the DCN and the condition number.
    /// The move comes before the DCN, which is relative to a set's own best gain and so flatters a set of weak ones.
    let private merit (set: Judgement) =
        let rounded figure = if Double.IsNaN figure then infinity else Math.Round(log figure / Greedy.Tie)
        let offset = if set.WorstOffset > OffsetAbove then set.WorstOffset else 0.0
        struct (set.Verdict, rounded offset, rounded set.WorstMove, rounded set.WorstDcn, rounded set.WorstCondition)

    /// Every set of a size, and true; or where they are too many, the `keep` of largest determinant, and false.
    let setsOf (points: OperatingPoint[]) (settings: SearchSettings) : struct (int[][] * bool) =
        let gains = points[0].Gains

        if SpecialFunctions.Binomial(gains.ColumnCount, settings.Size) <= MostSets then
            let all = SubsetSearch.combinations gains.ColumnCount settings.Size
            struct (all |> Seq.map Array.copy |> Seq.toArray, true)
        else
            struct ((SubsetSearch.run settings gains).Subsets |> Array.map _.Columns, false)

    /// The `keep` best of the sets, best first. Ties keep their order.
    let best
        (points: OperatingPoint[])
        (sets: int[][])
        (keep: int)
        (threads: int)
        (cancellation: CancellationToken)
        : Judgement[] =
        let meritOf () index =
            cancellation.ThrowIfCancellationRequested()
            merit (judge points sets[index])

        // Only the merits of all the sets are held at once; the few that are kept are judged again.
        let merits = Work.map threads sets.Length ignore meritOf

        Seq.init sets.Length id
        |> Seq.sortBy (Array.get merits)
        |> Seq.truncate keep
        |> Seq.map (fun index -> judge points sets[index])
        |> Seq.toArray
