i68*-if3+0pi68*-  znao;
