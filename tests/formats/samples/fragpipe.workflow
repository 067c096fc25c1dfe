# FragPipe (22.0) runtime properties
msfragger.max_variable_mods_per_peptide=3
msfragger.table.fix-mods=0.0,C-Term Peptide,true,-1; 229.16293,N-Term Peptide,true,-1; 57.02146,C (cysteine),true,-1; 229.16293,K (lysine),false,-1; 0.0,B ,true,-1
msfragger.table.var-mods=15.9949,M,true,3; 79.96633,STY,false,3; 0.0,site_10,false,1
