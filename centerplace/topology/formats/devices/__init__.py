"""What routers and switches print: their LLDP and CDP neighbours, and their OSPF databases."""
