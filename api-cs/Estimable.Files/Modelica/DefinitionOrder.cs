namespace Estimable.Files.Modelica;

/// <summary>Sorts definitions so that each follows those that it uses, and otherwise keeps their order.</summary>
internal static class DefinitionOrder
{
    private const int MostNamed = 20;

    /// <summary>A depth-first search with its own stack, since a chain of variables may be very long.</summary>
    public static List<Definition> Sort(IEnumerable<Definition> definitions)
    {
        var sorted = new List<Definition>();
        var entered = new HashSet<Definition>();
        var finished = new HashSet<Definition>();
        var path = new Stack<Visit>();
        foreach (var root in definitions.Where(entered.Add))
        {
            path.Push(new Visit(root));
            while (path.TryPeek(out var visit))
            {
                if (visit.NextUse() is not { } used)
                {
                    sorted.Add(path.Pop().Definition);
                    finished.Add(visit.Definition);
                }
                else if (entered.Add(used))
                {
                    path.Push(new Visit(used));
                }
                else if (!finished.Contains(used))
                {
                    throw Loop([.. path.Select(step => step.Definition).Reverse().SkipWhile(step => step != used)]);
                }
            }
        }

        return sorted;
    }

    private static BadInputException Loop(List<Definition> loop)
    {
        var names = loop.Take(MostNamed).Select(step => step.Name).Concat(loop.Count > MostNamed ? ["…"] : []);
        var chain = string.Join(" → ", names.Append(loop[0].Name));
        return loop[0]
            .Place.Refuse(
                loop.Exists(step => step == step.Member.Value && step.Member.Kind is not null)
                    ? $"These values depend on each other in a loop: {chain}. Give one of them a number."
                    : $"Algebraic loops are not supported: {chain}. "
                        + "Solve it for one of its variables, or make one a state with a short lag."
            );
    }

    private sealed class Visit(Definition definition)
    {
        private int next;

        public Definition Definition => definition;

        public Definition? NextUse() => next < definition.Uses.Count ? definition.Uses[next++] : null;
    }
}
