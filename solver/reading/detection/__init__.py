"""What each table holds and whose it is: the plan that Parley proposes and buyers correct."""
