// Prints the time of each spike, and u just after it. For a native executable: dotnet publish samples/Embedding
var solver = new Izhikevich { I = 12 }.CreateSolver(tolerance: 1e-10);
while (solver.AdvanceToEvent(until: 1000))
    Console.WriteLine($"{solver.Time} {solver.State.u}");
