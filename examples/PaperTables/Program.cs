Console.WriteLine("The papers' tables");
