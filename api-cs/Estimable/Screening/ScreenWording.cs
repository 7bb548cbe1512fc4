namespace Estimable;

/// <summary>A set's verdict in words.</summary>
internal static class ScreenWording
{
    /// <param name="set">The set with its verdict and figures.</param>
    /// <param name="where">Words for each operating point: " at F = 2", or nothing.</param>
    /// <param name="outputs">How many outputs are measured.</param>
    public static string Explain(ScreenedSet set, string[] where, int outputs)
    {
        var responses = set
            .Points.SelectMany((at, i) => at.Disturbances.Select(d => (Cause: $"{d.Key}{where[i]}", Response: d.Value)))
            .ToList();
        return set.Verdict switch
        {
            SetVerdict.Singular when set.Parameters.Count > outputs =>
                "Singular: it has more parameters than there are outputs.",
            SetVerdict.Singular => $"Singular{where[set.Points.TakeWhile(at => at.Rga is not null).Count()]}: "
                + "some change of these parameters moves no output.",
            SetVerdict.GainReverses =>
                "Its gains reverse between the operating points, so somewhere between them it is singular.",
            SetVerdict.LeavesBounds => Bounds(responses.Find(r => r.Response.OutOfBounds.Count > 0)),
            SetVerdict.LeavesOffset when responses.Count == 0 =>
                "With fewer parameters than outputs, it cannot remove every offset.",
            SetVerdict.LeavesOffset => Offset(responses.MaxBy(r => r.Response.OffsetShare)),
            SetVerdict.Interacting => Interaction(set, where),
            SetVerdict.LargeMoves when responses.Count == 0 =>
                "Some disturbances would need large moves: the condition number is "
                    + $"{Text.Number(set.Points.Max(at => at.Condition), 4)}.",
            SetVerdict.LargeMoves => LargeMoves(set, responses.Find(r => r.Response.Dcn == set.WorstDcn).Cause),
            _ => responses.Count == 0
                ? "Its parameters interact little."
                : "It follows every disturbance within bounds, with little interaction.",
        };
    }

    private static string Bounds((string Cause, DisturbanceResponse Response) worst) =>
        $"Following {worst.Cause} would take {Names.List(worst.Response.OutOfBounds)} out of bounds.";

    private static string LargeMoves(ScreenedSet set, string cause)
    {
        var move = double.IsNaN(set.LargestMove)
            ? ""
            : $"by up to {Text.Number(set.LargestMove, 3)} times their scales, ";
        return $"Its parameters must move far: {move}with a DCN of {Text.Number(set.WorstDcn, 4)} for {cause}.";
    }

    private static string Offset((string Cause, DisturbanceResponse Response) worst) =>
        $"It leaves {RankWording.Percent(worst.Response.OffsetShare)} of the effect of {worst.Cause} as an offset.";

    private static string Interaction(ScreenedSet set, string[] where)
    {
        var gains = set.Points.SelectMany(
            (at, i) =>
                at.Rga!.SelectMany(row =>
                    row.Value.Select(gain => (Pair: $"{gain.Key} on {row.Key}{where[i]}", gain.Value))
                )
        );
        var worst = gains.MaxBy(gain => Math.Abs(gain.Value));
        return $"Its parameters interact strongly: the relative gain of {worst.Pair} is {Text.Number(worst.Value, 4)}.";
    }
}
