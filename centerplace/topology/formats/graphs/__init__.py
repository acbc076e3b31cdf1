"""General graph formats: GraphML, GEXF, GML, DOT, and nodes and links in JSON or YAML."""
