"""Reading a graph file. `graph_file.read_graph` is the way in."""
