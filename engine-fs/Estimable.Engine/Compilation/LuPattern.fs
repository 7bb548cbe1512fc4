namespace Estimable.Engine.Compilation

open System.Collections.Generic

/// The fixed pattern of the stage matrix's factors, with pivots on the diagonal. Rows are stored one after another
/// in the order of elimination, and each row's columns are in that order too.
type internal LuPattern =
    {
        /// The state that each row eliminates.
        Order: int[]
        /// The row of each state.
        Positions: int[]
        /// Where each row begins, and after them where the last one ends.
        Starts: int[]
        Diagonals: int[]
        /// The state of each entry's column.
        Columns: int[]
    }

module internal LuPattern =
    /// Each pivot is the one that can fill in the fewest entries (Markowitz 1957).
    let create (jacobian: Jacobian) : LuPattern =
        let n = jacobian.Rows.Length
        let rows = Array.init n (fun i -> HashSet<int> [ i ])
        let columns = Array.init n (fun i -> HashSet<int> [ i ])
        let eliminated = Array.init n (fun _ -> List<int>())
        let position = Array.create n -1

        let link i j =
            if rows[i].Add j then
                columns[j].Add i |> ignore

        for i in 0 .. n - 1 do
            for entry in jacobian.Rows[i] do
                if entry.Column < n then
                    link i entry.Column

        let cheapest () =
            let fill i = (rows[i].Count - 1) * (columns[i].Count - 1)
            let mutable best = -1

            for i in 0 .. n - 1 do
                if position[i] < 0 && (best < 0 || fill i < fill best) then
                    best <- i

            best

        let eliminate (step: int) =
            let pivot = cheapest ()
            position[pivot] <- step

            for j in rows[pivot] do
                columns[j].Remove pivot |> ignore

            for i in columns[pivot] do
                rows[i].Remove pivot |> ignore
                eliminated[i].Add pivot

                for j in rows[pivot] do
                    if j <> pivot then
                        link i j

            pivot

        let order = Array.init n eliminate
        let entries =
            order
            |> Array.map (fun i -> Seq.append eliminated[i] rows[i] |> Seq.sortBy (fun j -> position[j]) |> Seq.toArray)
        let starts = entries |> Array.scan (fun start row -> start + row.Length) 0

        {
            Order = order
            Positions = position
            Starts = starts
            Diagonals = order |> Array.mapi (fun row i -> starts[row] + eliminated[i].Count)
            Columns = Array.concat entries
        }
